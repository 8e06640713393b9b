using System.Text.Json.Nodes;
using Almanac.Data.Cells;
using Almanac.Data.Services;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Data.Tests.Services;

public sealed class PublisherTests : IDisposable
{
    private readonly TestSource source = new();
    private readonly TestSource fromFile = new();
    private readonly ReplayServer server = new();

    public void Dispose()
    {
        source.Dispose();
        fromFile.Dispose();
        server.Dispose();
    }

    [Fact]
    public async Task FRED_MD_fetches_the_months_that_it_lacks_under_either_name_and_skips_the_current_copy()
    {
        static string Vintage(int value) => $"sasdate,x\nTransform:,1\n1/1/2025,1\n2/1/2025,1\n3/1/2025,{value}\n";
        source.Files.Write("md/2026-02.csv", Vintage(2));
        server.Reply = request => request.Path switch
        {
            "/2026-03.csv" => Vintage(3),
            "/2026-04-md.csv" => Vintage(4),
            "/2026-05-md.csv" or "/current.csv" => Vintage(5),
            _ => "<html>Page not found</html>",
        };
        var settings = new SourceSettings { Path = "md/*.csv", FredMd = new() { BaseUrl = server.Url } };

        var first = await source.IngestAsync(settings);
        server.Requests.Clear();
        var second = await source.IngestAsync(settings with { FredMd = settings.FredMd with { From = Period.Month(2026, 1) } });

        Assert.Equal("2026-02-28: x 2025-01 1 1 2 | 2026-03-31: x 2025-01 1 1 3 | 2026-04-30: x 2025-01 1 1 4 | 2026-05-31: x 2025-01 1 1 5",
            TestSource.Describe(second.History));
        Assert.Empty(first.Warnings);
        Assert.Contains("has no vintage 2026-01", Assert.Single(second.Warnings).Message);
        Assert.Equal(["/2026-01-md.csv", "/2026-01.csv", "/2026-06-md.csv", "/2026-06.csv", "/current.csv"], server.Requests.Select(request => request.Path));
    }

    [Fact]
    public async Task FRED_QD_follows_a_moved_address()
    {
        var recording = Recorded("formats/FRED-QD_2021m12.csv");
        server.Reply = request => request.Path switch
        {
            "/2026-05-qd.csv" => new([], 301, "Location: /moved.csv\r\n"),
            "/moved.csv" or "/current.csv" => recording,
            _ => new([], 404),
        };

        var result = await source.IngestAsync(new SourceSettings { FredQd = new() { BaseUrl = server.Url, From = Period.Month(2026, 5) } });

        Assert.Equal((await HistoryOf("formats/FRED-QD_2021m12.csv")).Replace("2021-12-31:", "2026-05-31:"), TestSource.Describe(result.History));
    }

    [Fact]
    public async Task A_Philadelphia_Fed_matrix_keeps_its_name_and_a_wrong_name_does_not_hold_it_up()
    {
        var recording = Recorded("rtdsm/ROUTPUTQvQd.xlsx");
        server.Reply = request => request.Path == "/ROUTPUTQvQd.xlsx" ? recording : "<html>Error</html>";

        var result = await source.IngestAsync(
            new SourceSettings { Path = "in/*.xlsx", PhiladelphiaFed = new() { Files = ["wrong", "ROUTPUTQvQd"], BaseUrl = server.Url } });

        Assert.Equal(await HistoryOf("rtdsm/ROUTPUTQvQd.xlsx"), TestSource.Describe(result.History));
        Assert.Equal([source.Files["in/ROUTPUTQvQd.xlsx"]], Directory.GetFiles(source.Files["in"]));
        Assert.Contains("wrong.xlsx: this is a web page", result.Warnings[0].Message);
    }

    [Fact]
    public async Task The_World_Banks_pages_are_joined_and_dated_by_its_last_update()
    {
        var rows = JsonNode.Parse(Recorded("formats/WorldBank.json").Body)![1]!.AsArray();
        var pages = rows.Chunk(20).Select(page => string.Join(',', page.AsEnumerable())).ToList();
        server.Reply = request => $$"""[{"pages":3,"per_page":"20","total":"53","lastupdated":"2026-04-01"},[{{pages[int.Parse(request["page"]!) - 1]}}]]""";

        var result = await source.IngestAsync(WorldBank());

        Assert.Equal((await HistoryOf("formats/WorldBank.json")).Replace("2026-06-15:", "2026-04-01:"), TestSource.Describe(result.History));
        Assert.All(server.Requests, request => Assert.Equal(("/country/CZ;SK/indicator/GC.DOD.TOTL.GD.ZS", "json"), (request.Path, request["format"])));
    }

    [Theory]
    [InlineData("""[{"message":[{"id":"120","key":"Invalid value","value":"The provided parameter value is not valid"}]}]""",
        "answered: The provided parameter value is not valid")]
    [InlineData("""[{"page":0,"pages":0,"per_page":0,"total":0},null]""", "has no data on GC.DOD.TOTL.GD.ZS")]
    [InlineData("""[{"page":1,"pages":1,"total":5},[{"indi""", "malformed or cut off")]
    public async Task The_World_Banks_errors_with_status_200_are_errors(string reply, string message)
    {
        server.Play(reply);

        Assert.Contains(message, await source.RefusalAsync(WorldBank()));
    }

    [Fact]
    public async Task DBnomics_is_paged_by_offset()
    {
        var series = JsonNode.Parse(Archives.Gunzip("", Recorded("formats/dbnomics.json.gz").Body))!["series"]!["docs"]!.AsArray();
        string From(int offset) => string.Join(',', series.Skip(offset).Take(400).Select(one => one!.ToJsonString()));
        server.Reply = request => $$$"""{"errors":null,"series":{"num_found":1000,"docs":[{{{From(int.Parse(request["offset"]!))}}}]}}""";

        var result = await source.IngestAsync(new SourceSettings { Dbnomics = new() { Series = ["CEPII/CHELEM-TRADE-CHEL"], BaseUrl = server.Url } });

        Assert.Equal(await HistoryOf("formats/dbnomics.json.gz"), TestSource.Describe(result.History));
        Assert.Equal(["0", "400", "800"], server.Requests.Where(request => request.Path == "/series/CEPII/CHELEM-TRADE-CHEL" && request["observations"] == "1")
            .Select(request => request["offset"]));
    }

    [Fact]
    public async Task An_SDMX_reply_brings_its_vintages()
    {
        server.Play(Recorded("formats/estat_ei_na_q_vtg_filtered_en.csv.gz"));

        var result = await source.IngestAsync(Sdmx(SdmxProvider.Eurostat));

        Assert.Equal(await HistoryOf("formats/estat_ei_na_q_vtg_filtered_en.csv.gz"), TestSource.Describe(result.History));
        Assert.Equal(("/data/GDP/Q.EA", "format=SDMX-CSV&startPeriod=1995-Q1&includeHistory=true"),
            (server.Requests.Single().Path, server.Requests.Single().QueryText));
    }

    [Theory]
    [InlineData(404)]
    [InlineData(204)]
    [InlineData(200)]
    public async Task Each_of_SDMXs_ways_to_say_no_results_is_understood(int status)
    {
        server.Play(new Answer([], status));

        Assert.Contains("data/GDP/Q.EA found no results; check 'flow' and 'key'", await source.RefusalAsync(Sdmx(SdmxProvider.Ecb)));
    }

    [Fact]
    public void The_OECDs_allowance_and_the_ECBs_slow_history_are_known() =>
        Assert.Equal(((60, TimeSpan.FromHours(1)), TimeSpan.FromMinutes(15)),
            (Sdmx(SdmxProvider.Oecd).Service!.RateLimit, Sdmx(SdmxProvider.Ecb).Service!.Timeout));

    private static Answer Recorded(string file) => new(File.ReadAllBytes(Path.Combine(Folders.Reference, file)));

    private Task<string> HistoryOf(string file) => fromFile.HistoryAsync(Path.Combine(Folders.Reference, file));

    private SourceSettings WorldBank() => new() { WorldBank = new() { Indicators = ["GC.DOD.TOTL.GD.ZS"], Countries = ["CZ", "SK"], BaseUrl = server.Url } };

    private SourceSettings Sdmx(SdmxProvider provider) =>
        new() { Sdmx = new() { Provider = provider, Flow = "GDP", Key = "Q.EA", From = Period.Quarter(1995, 1), History = true, BaseUrl = server.Url } };
}
