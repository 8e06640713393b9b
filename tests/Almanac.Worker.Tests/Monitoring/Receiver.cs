using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Almanac.Worker.Tests.Monitoring;

/// <summary>A loopback server that keeps what is posted to it, and answers with the statuses given and then with 200.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private readonly WebApplication web;

    private Receiver(int[] statuses)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        web = builder.Build();
        web.Run(async context =>
        {
            var body = await new StreamReader(context.Request.Body).ReadToEndAsync();
            context.Response.StatusCode = Posts.Count < statuses.Length ? statuses[Posts.Count] : 200;
            Posts.Enqueue((context.Request.Path, body));
            await context.Response.WriteAsync(Answer);
        });
    }

    public ConcurrentQueue<(string Path, string Body)> Posts { get; } = new();

    public string Answer { get; set; } = "";

    public string Address => web.Urls.First();

    public static async Task<Receiver> StartAsync(params int[] statuses)
    {
        var receiver = new Receiver(statuses);
        await receiver.web.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => web.DisposeAsync();
}
