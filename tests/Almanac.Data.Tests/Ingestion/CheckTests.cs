using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Tests.Ingestion;

public sealed class CheckTests : IDisposable
{
    private const string Good = "year,x\n2015,1\n2016,2\n2017,3\n2018,4\n2019,5\n";

    private readonly TestSource source = new();

    public static TheoryData<string, string, string> Faults { get; } = new()
    {
        { "", "year,x\n2015,1\n2016,2\n", "it withdraws 60% of the values, over the 50% of 'checks.max_withdrawn'" },
        { "", "quarter,x\n2019Q1,1\n2019Q2,2\n", "'x' was annual and is now quarterly" },
        { "frequency", "quarter,x\n2019Q1,1\n2019Q2,2\n", "'x' is quarterly, but 'checks.frequency' expects annual" },
        { "revised", "year,x\n2015,1\n2016,2\n2017,3\n2018,8\n2019,9\n", "it revises 40% of the values, over the 20% of 'checks.max_revised'" },
        { "lag", "year,x\n2015,1\n2016,2\n2017,3\n2018,4\n", "its newest observation is of 2018, older than 'checks.max_lag' allows (6m)" },
    };

    public void Dispose() => source.Dispose();

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_failing_vintage_is_set_aside_with_its_reason_every_night_until_it_is_accepted(string check, string faulty, string reason)
    {
        var settings = new SourceSettings { Path = "in", Checks = Named(check) };
        source.Files.Write("in/2020-01.csv", Good);
        source.Files.Write("in/2020-02.csv", faulty);
        source.Files.Write("in/2020-03.csv", Good);

        IngestResult first = await source.IngestAsync(settings), second = await source.IngestAsync(settings);
        await SourceIngestor.IngestAsync("test", settings, source.Options with { AcceptSetAside = true });
        var afterwards = await source.IngestAsync(settings);

        Assert.Equal([new(2020, 1, 31), new(2020, 3, 31)], second.History.Vintages);
        Assert.Equal(first.StoreVersion, second.StoreVersion);
        Assert.All([first, second], result => Assert.Contains($"the vintage of 2020-02-29 is set aside, as {reason}", Assert.Single(result.Warnings).Message));
        Assert.Equal([Reading.Of(Good), Reading.Of(faulty), Reading.Of(Good)],
            afterwards.History.Vintages.Select(date => TestSource.Describe(afterwards.History, date)));
        Assert.Empty(afterwards.Warnings);
    }

    [Fact]
    public async Task An_undated_file_that_is_accepted_later_keeps_the_day_on_which_it_was_first_seen()
    {
        source.Write("a.csv", 1, 2, 3, 4);
        await source.IngestAsync("a.csv");
        source.Wait(1);
        source.Write("a.csv", 1);
        Assert.Equal("2026-06-15: x 2001 1 2 3 4", await source.HistoryAsync("a.csv"));
        source.Wait(7);

        var result = await SourceIngestor.IngestAsync("test", new() { Path = "a.csv" }, source.Options with { AcceptSetAside = true });

        Assert.Equal([new(2026, 6, 16)], result.NewVintages);
    }

    [Fact]
    public async Task A_file_that_is_cut_short_on_the_same_day_does_not_replace_the_good_one()
    {
        source.Write("a.csv", 1, 2, 3, 4);
        await source.IngestAsync("a.csv");
        source.Write("a.csv", 1);

        Assert.Equal("2026-06-15: x 2001 1 2 3 4", await source.HistoryAsync("a.csv"));
    }

    [Fact]
    public async Task A_new_base_year_and_an_old_newest_vintage_are_used_with_warnings()
    {
        source.Write("in/2020-01.csv", 1, 2);
        source.Write("in/2020-02.csv", 10, 20);

        var result = await source.IngestAsync(new SourceSettings { Path = "in", Checks = new() { MaxAge = CalendarSpan.Parse("45d") } });

        Assert.Equal(2, result.History.Vintages.Count);
        Assert.Equal([SourceWarningKind.LargeRevision, SourceWarningKind.Stale], result.Warnings.Select(warning => warning.Kind));
    }

    [Fact]
    public async Task A_source_whose_only_vintage_is_set_aside_fails_with_the_reason()
    {
        source.Files.Write("a.csv", "quarter,x\n2019Q1,1\n");

        Assert.Contains("expects annual", await source.RefusalAsync(new() { Path = "a.csv", Checks = Named("frequency") }));
    }

    private static CheckSettings Named(string check) => check switch
    {
        "frequency" => new() { Frequency = [Frequency.Annual] },
        "revised" => new() { MaxRevised = 0.2 },
        "lag" => new() { MaxLag = CalendarSpan.Parse("6m") },
        _ => new(),
    };
}
