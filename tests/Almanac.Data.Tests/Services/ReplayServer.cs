using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace Almanac.Data.Tests.Services;

internal sealed record Request(string Path, string QueryText, IReadOnlyDictionary<string, string> Headers)
{
    public string? this[string parameter] => HttpUtility.ParseQueryString(QueryText)[parameter];
}

/// <summary>A reply, which may lie about its length, state none (-1), or never come (status 0).</summary>
internal sealed record Answer(byte[] Body, int Status = 200, string Headers = "", int? Length = null)
{
    public static implicit operator Answer(string text) => new(Encoding.UTF8.GetBytes(text));
}

/// <summary>A web server on the loopback address that writes its replies byte for byte, so that it can misbehave.</summary>
internal sealed class ReplayServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stopping = new();

    public ReplayServer()
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptTcpClientAsync(stopping.Token));
            }
        });
    }

    public string Url => $"http://127.0.0.1:{((IPEndPoint)listener.LocalEndpoint).Port}/";

    public Func<Request, Answer> Reply { get; set; } = _ => new([], 404);

    public ConcurrentQueue<Request> Requests { get; } = new();

    /// <summary>Gives these answers in turn, and the last from then on.</summary>
    public void Play(params Answer[] answers)
    {
        var next = -1;
        Reply = _ => answers[Math.Min(Interlocked.Increment(ref next), answers.Length - 1)];
    }

    public void Dispose()
    {
        stopping.Cancel();
        listener.Dispose();
        stopping.Dispose();
    }

    private async Task ServeAsync(TcpClient client)
    {
        using (client)
        {
            using var reader = new StreamReader(client.GetStream());
            var target = (await reader.ReadLineAsync())!.Split(' ')[1].Split('?');
            var headers = new Dictionary<string, string>();
            while ((await reader.ReadLineAsync())?.Split(": ", 2) is [var name, var value])
            {
                headers[name] = value;
            }

            var request = new Request(target[0], target.ElementAtOrDefault(1) ?? "", headers);
            Requests.Enqueue(request);
            var answer = Reply(request);
            await Task.Delay(answer.Status == 0 ? Timeout.Infinite : 0, stopping.Token);
            var length = answer.Length < 0 ? "" : $"Content-Length: {answer.Length ?? answer.Body.Length}\r\n";
            await client.GetStream().WriteAsync(
                (byte[])[.. Encoding.ASCII.GetBytes($"HTTP/1.1 {answer.Status} X\r\nConnection: close\r\n{length}{answer.Headers}\r\n"), .. answer.Body]);
        }
    }
}
