using System.Net;
using System.Net.Sockets;
using Almanac.Pipelines;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Worker.Cluster;
using Almanac.Worker.Http;
using Almanac.Worker.Logging;
using Almanac.Worker.Monitoring;
using Almanac.Worker.Scheduling;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog.Core;
using Serilog.Extensions.Logging;

namespace Almanac.Worker.Hosting;

/// <summary>Puts the worker together, and runs it until it is told to stop.</summary>
internal static class WorkerHost
{
    private const int DefaultPort = 8642;

    // Shorter than the 30 s that Kubernetes gives, and than what the files in ops/ ask of Compose and systemd.
    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(20);

    /// <param name="installation">What to serve.</param>
    /// <param name="output">Takes the log's events. Default: standard error.</param>
    /// <param name="stopping">Ends it cleanly: runs keep their finished fits, and are taken up again at the next start.</param>
    public static async Task RunAsync(Installation installation, ILogEventSink? output, CancellationToken stopping)
    {
        var (home, settings) = (installation.Home, installation.Settings);
        Ledger.Open(home).Dispose();
        using var alone = installation.IsCluster ? null : PipelineLock.TryAcquire(home.WorkerLock) ?? throw new InputException(
            $"another 'almanac serve' is using {home.Folder}; stop it, choose another --home, or set ALMANAC_DATABASE on both to form a cluster");

        var webhook = settings.Webhook is null ? null : new Webhook(new Uri(settings.Webhook), TimeProvider.System);
        var counts = new EventCounts();
        await using var serilog = Logs.Create(settings.Log, output, webhook is null ? [counts] : [counts, webhook]);
        using var loggers = new SerilogLoggerFactory(serilog);
        var logger = loggers.CreateLogger(Logs.Own);
        var posting = webhook?.PostAllAsync(logger, StopWithin / 4);
        try
        {
            await ServeAsync(installation, loggers, counts, stopping);
        }
        finally
        {
            webhook?.Dispose();
            await (posting ?? Task.CompletedTask);
        }

        logger.WorkerStopped();
    }

    private static async Task ServeAsync(Installation installation, SerilogLoggerFactory loggers, EventCounts counts, CancellationToken stopping)
    {
        var logger = loggers.CreateLogger(Logs.Own);
        var address = AddressOf(installation.Settings.Listen);
        using var host = address is null ? Plain(Add) : WithPages(address, Add);
        using var export = installation.Settings.Otlp is { } collector ? new OtlpExport(new Uri(collector), host.Services.GetRequiredService<Metrics>()) : null;
        await host.StartAsync(stopping);
        if (host is WebApplication web)
        {
            var pages = $"{web.Urls.First()}/";
            logger.Listening(pages);
        }

        logger.WorkerStarted(Product.Version, installation.Folder, installation.Home.Folder, installation.IsCluster ? "PostgreSQL" : "SQLite");
        await host.WaitForShutdownAsync(stopping);

        void Add(IServiceCollection services)
        {
            services.AddSingleton(installation).AddSingleton<ILoggerFactory>(loggers).AddSingleton(logger).AddSingleton(counts);
            services.AddSingleton<Catalogue>().AddSingleton<Supervisor>().AddSingleton<Metrics>().AddSingleton<BacktestSharing>();
            services.AddHostedService(provider => provider.GetRequiredService<Supervisor>());
            services.Configure<HostOptions>(options => options.ShutdownTimeout = StopWithin);
            services.AddSingleton<IHostLifetime, CallersLifetime>().AddSystemd();
            QuartzSetup.AddTo(services, installation);
        }
    }

    private static IHost Plain(Action<IServiceCollection> add)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        add(builder.Services);
        return builder.Build();
    }

    // The empty builder reads no ASPNETCORE_* settings, which could otherwise open the pages to the network unasked.
    private static WebApplication WithPages(IPEndPoint address, Action<IServiceCollection> add)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address);
        });
        add(builder.Services.AddSingleton<Pages>());
        var web = builder.Build();
        web.Run(web.Services.GetRequiredService<Pages>().AnswerAsync);
        return web;
    }

    private static IPEndPoint? AddressOf(string? listen)
    {
        if (listen == HostSettings.NoHttp)
        {
            return null;
        }

        var address = listen is null ? new IPEndPoint(IPAddress.Loopback, DefaultPort) : HostSettings.EndPointOf(listen)!;
        try
        {
            using var trial = new TcpListener(address);
            trial.Start();
            return address;
        }
        catch (SocketException error)
        {
            return listen is null
                ? new IPEndPoint(IPAddress.Loopback, 0)
                : throw new InputException($"cannot listen on {listen}: {error.Message}; choose another address with --listen, or '{HostSettings.NoHttp}'", error);
        }
    }

    /// <summary>Leaves signals to the command, for which a second one ends the process at once.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
