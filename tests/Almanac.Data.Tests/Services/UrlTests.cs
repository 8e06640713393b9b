using System.Text;
using Almanac.Series;

namespace Almanac.Data.Tests.Services;

public sealed class UrlTests : IDisposable
{
    private const string First = "year,x\n2001,1\n2002,2\n", Second = "year,x\n2001,1\n2002,2\n2003,3.25\n";
    private const string FirstVintage = "2026-06-15: x 2001 1 2";

    private readonly TestSource source = new();
    private readonly ReplayServer server = new();

    private SourceSettings Settings =>
        new() { Url = $"{server.Url}gdp.csv?token=sesame", Path = "in/gdp-*.csv", Download = new() { Retries = 2, RetryDelay = 0.001 } };

    public void Dispose()
    {
        source.Dispose();
        server.Dispose();
    }

    [Fact]
    public async Task Each_change_is_saved_in_the_archive_under_its_day_and_works_offline()
    {
        server.Play(First, First, new Answer(Reading.Gzip(Encoding.UTF8.GetBytes(Second)), Headers: "Content-Encoding: gzip\r\n"));
        for (var night = 0; night < 3; night++, source.Wait(1))
        {
            Assert.Empty((await source.IngestAsync(Settings)).Warnings);
        }

        Directory.Delete(source.Store, recursive: true);
        var offline = await SourceIngestor.IngestAsync("test", Settings, source.Options with { Offline = true });

        Assert.Equal(["gdp-2026-06-15.csv", "gdp-2026-06-17.csv"], Directory.GetFiles(source.Files["in"]).Select(Path.GetFileName).Order());
        Assert.Equal($"{FirstVintage} | 2026-06-17: x 2001 1 2 3.25", TestSource.Describe(offline.History));
        Assert.Equal(3, server.Requests.Count);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("gdp.csv")]
    [InlineData("in")]
    public async Task An_unchanged_file_is_not_fetched_again_wherever_it_is_kept(string? path)
    {
        server.Reply = request => request.Headers.GetValueOrDefault("If-None-Match") == "\"v1\"" && request.Headers.ContainsKey("If-Modified-Since")
            ? new([], 304)
            : (Answer)First with { Headers = "ETag: \"v1\"\r\nLast-Modified: Mon, 01 Jun 2026 10:00:00 GMT\r\n" };
        await source.IngestAsync(Settings with { Path = path });
        source.Wait(1);

        var result = await source.IngestAsync(Settings with { Path = path });

        Assert.Equal((FirstVintage, false), (TestSource.Describe(result.History), result.Unreachable));
        Assert.Equal([false, true], server.Requests.Select(request => request.Headers.ContainsKey("If-None-Match")));
        Assert.Equal((path == "gdp.csv", path == "in"), (File.Exists(source.Files["gdp.csv"]), File.Exists(source.Files["in/2026-06-15.csv"])));
    }

    [Theory]
    [InlineData("page", "a web page", 1)]
    [InlineData("404", "answered 404 NotFound", 1)]
    [InlineData("empty", "no data", 1)]
    [InlineData("garbled", "line 3: 'two' in column 'x' is not a number", 1)]
    [InlineData("huge", "over the limit of 500 MB", 1)]
    [InlineData("patience", "answered 429", 1)]
    [InlineData("500", "answered 500", 3)]
    [InlineData("cut", "could not be fetched", 3)]
    [InlineData("cut unframed", "cut off", 3)]
    public async Task A_failed_download_is_a_warning_and_never_a_vintage(string failure, string message, int attempts)
    {
        server.Play(First, failure switch
        {
            "page" => "<!DOCTYPE html>\n<title>Not found</title>",
            "empty" => "",
            "garbled" => "year,x\n2001,1\n2002,two\n",
            "huge" => (Answer)Second with { Length = 600 << 20 },
            "patience" => new([], 429, "Retry-After: 86400\r\n"),
            "cut" => (Answer)Second[..^2] with { Length = Second.Length },
            "cut unframed" => (Answer)Second[..^2] with { Length = -1 },
            _ => new([], int.Parse(failure)),
        });
        await source.IngestAsync(Settings);
        source.Wait(1);

        var result = await source.IngestAsync(Settings);

        Assert.Equal((FirstVintage, true, 1 + attempts), (TestSource.Describe(result.History), result.Unreachable, server.Requests.Count));
        Assert.Contains(message, Assert.Single(result.Warnings).Message);
        Assert.DoesNotContain("sesame", result.Warnings[0].Message);
        Assert.Single(Directory.GetFiles(source.Files["in"]));
    }

    [Fact]
    public async Task Passing_failures_are_retried_and_Retry_After_counts_instead_of_the_usual_delay()
    {
        server.Play(new([], 503, "Retry-After: 0\r\n"), new([], 429, "Retry-After: 0\r\n"), First);

        // With the usual delay of ten minutes this would not end.
        var result = await source.IngestAsync(Settings with { Download = new() { RetryDelay = 600, Authorization = "Bearer abc" } });

        Assert.Equal((FirstVintage, false), (TestSource.Describe(result.History), result.Unreachable));
        Assert.Equal(["Bearer abc", "Bearer abc", "Bearer abc"], server.Requests.Select(request => request.Headers["Authorization"]));
    }

    [Fact]
    public async Task A_silent_server_times_out_and_without_earlier_data_that_is_an_error()
    {
        server.Play(new Answer([], 0));

        var message = await source.RefusalAsync(Settings with { Download = new() { Timeout = 0.05, Retries = 0 }, Hint = "ask the office" });

        Assert.EndsWith("did not answer within 0.05 s; 'download.timeout' allows more. It has no earlier data; ask the office", message);
    }

    [Fact]
    public async Task Requests_past_the_rate_limit_wait()
    {
        server.Play(First);
        var settings = Settings with { Download = new() { RequestsPerMinute = 2 } };
        await source.IngestAsync(settings);
        await source.IngestAsync(settings);
        using var patience = new CancellationTokenSource(300);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            SourceIngestor.IngestAsync("test", settings, source.Options with { Cancellation = patience.Token }));

        Assert.Equal(2, server.Requests.Count);
    }

    [Fact]
    public async Task A_download_that_stays_the_same_for_long_is_stale()
    {
        server.Play("month,x\n2026-03,1\n2026-04,2\n");
        await source.IngestAsync(Settings);
        source.Wait(80);
        Assert.Empty((await source.IngestAsync(Settings)).Warnings);
        source.Wait(20);

        Assert.Equal(SourceWarningKind.Stale, Assert.Single((await source.IngestAsync(Settings)).Warnings).Kind);
    }

    [Fact]
    public async Task Offline_with_nothing_at_hand_says_what_to_do() => Assert.Contains(
        "run once without --offline",
            (await Assert.ThrowsAsync<InputException>(() => SourceIngestor.IngestAsync("test", Settings, source.Options with { Offline = true }))).Message);

    [Fact]
    public void Settings_that_contradict_each_other_are_problems()
    {
        SourceSettings[] wrong =
        [
            new(), new() { Url = "ftp://example.org/a" }, new() { Path = "https://example.org/a.csv" }, Settings with { FredMd = new() },
                new() { Path = "a", Download = new() },
            new() { Path = "a.csv", Fred = new() { Series = ["A", "B"] } }, new() { Path = "a", Separator = "ab" }, new() { Path = "a", Encoding = "klingon" },
        ];

        Assert.Equal(["", "url", "path", "", "download", "path", "separator", "encoding"], wrong.Select(settings => Assert.Single(settings.Check()).Key));
        Assert.Empty(Settings.Check());
    }
}
