using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Almanac.Testing;

namespace Almanac.Worker.Tests.Http;

public sealed partial class PagesTests(PagesTests.Served served) : IClassFixture<PagesTests.Served>
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_index_lists_runs_and_every_link_works()
    {
        var page = await served.Http.GetStringAsync("/", Cancellation);
        Assert.Contains("&lt;b&gt;Output", page);
        Assert.Contains("broken.yaml:", page);
        var links = Link().Matches(page).Select(link => link.Groups[1].Value).ToList();
        Assert.Equal(2, links.Count(link => link.EndsWith("/report.html", StringComparison.Ordinal)));
        foreach (var link in links.Append("healthz").Append("readyz").Append("runs/gdp/latest/forecasts.parquet"))
        {
            Assert.NotEmpty(await served.Http.GetByteArrayAsync(link, Cancellation));
        }
    }

    [Fact]
    public async Task Metrics_give_the_last_success_its_duration_and_the_age_of_the_data()
    {
        var lines = (await served.Http.GetStringAsync("metrics", Cancellation)).Split('\n');
        var now = DateTimeOffset.Parse("2030-01-07T13:00:10Z");
        Assert.Subset(lines.ToHashSet(), new HashSet<string>
        {
            $"almanac_last_success_timestamp_seconds{{pipeline=\"gdp\"}} {now.ToUnixTimeSeconds()}",
            $"almanac_next_run_timestamp_seconds{{pipeline=\"gdp\"}} {now.ToUnixTimeSeconds() + 3590}",
            $"almanac_data_age_seconds{{pipeline=\"gdp\",source=\"data\"}} {(now - DateTimeOffset.Parse("2005-01-31T00:00Z")).TotalSeconds}",
            "almanac_last_run_duration_seconds{pipeline=\"gdp\"} 0",
            "almanac_last_run_status{pipeline=\"gdp\",status=\"done\"} 1",
            "almanac_warning{pipeline=\"gdp\",event=\"source_stale\"} 1",
            "almanac_events_total{pipeline=\"gdp\",event=\"run_published\"} 1",
            "almanac_pipeline_file_rejected{file=\"broken.yaml\"} 1",
        });
    }

    // Sent as raw text, because HttpClient would tidy the path.
    [Theory]
    [InlineData("GET /ledger.db", "404")]
    [InlineData("GET /runs/../ledger.db", "404")]
    [InlineData("GET /runs/gdp/latest/../../../ledger.db", "404")]
    [InlineData("GET /runs/gdp/latest/..%2F..%2F..%2Fledger.db", "404")]
    [InlineData("GET /runs/%2E%2E/served/gdp.yaml", "404")]
    [InlineData("GET /runs/gdp/latest/link.html", "404")]
    [InlineData("GET /runs/gdp/1-linked/gdp.yaml", "404")]
    [InlineData("GET /runs/gdp/latest/", "404")]
    [InlineData("DELETE /runs/gdp/latest/report.html", "405")]
    [InlineData("HEAD /runs/gdp/latest/report.html", "200")]
    public async Task Nothing_is_served_outside_the_runs_and_nothing_is_changed(string request, string status)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, served.Http.BaseAddress!.Port, Cancellation);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"{request} HTTP/1.0\r\n\r\n"), Cancellation);
        Assert.Equal(status, (await new StreamReader(client.GetStream()).ReadLineAsync(Cancellation))!.Split(' ')[1]);
    }

    [Fact]
    public async Task By_default_it_listens_on_loopback_and_a_home_it_cannot_use_is_not_ready()
    {
        using var site = new Site();
        await using var worker = await RunningWorker.StartAsync(site, RunningWorker.Clock(), RunningWorker.Quick with { Listen = null });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = worker.Address };
        Assert.Equal("127.0.0.1", worker.Address.Host);
        site.Files.Write("home/ledger.db", "not a database, though long enough to be taken for the start of one");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("readyz", Cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("healthz", Cancellation)).StatusCode);
    }

    [GeneratedRegex("href=\"([^\"]+)\"")]
    private static partial Regex Link();

    /// <summary>A worker that has published one run.</summary>
    public sealed class Served : IAsyncLifetime
    {
        private readonly Site site = new();
        private RunningWorker? worker;

        public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

        public async ValueTask InitializeAsync()
        {
            var clock = RunningWorker.Clock();
            var file = site.Write("gdp", "schedule: { cron: \"0 * * * *\" }\ndescription: <b>Output");
            File.WriteAllText(file, File.ReadAllText(file).Replace("*.csv", "*.csv, checks: { max_age: 1y }"));
            site.Write("broken", "horizon: soon");
            worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Listen = "127.0.0.1:0" });
            clock.Advance(TimeSpan.FromHours(1));
            await worker.Log.WaitAsync("run_published");
            File.CreateSymbolicLink(Path.Combine(site.Home, "runs/gdp/latest/link.html"), file);
            Directory.CreateSymbolicLink(Path.Combine(site.Home, "runs/gdp/1-linked"), site.Pipelines);
            Http.BaseAddress = worker.Address;
        }

        public async ValueTask DisposeAsync()
        {
            Http.Dispose();
            await worker!.DisposeAsync();
            site.Dispose();
        }
    }
}
