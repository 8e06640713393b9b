using Almanac.Data.Store;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Data.Tests.Ingestion;

public sealed class IngestionTests : IDisposable
{
    private const string January = "2020-01-31: x 2001 1 2";
    private const string Both = $"{January} | 2020-02-29: x 2001 1 2 3";

    private readonly TestSource source = new();

    public IngestionTests()
    {
        source.Write("in/2020-01.csv", 1, 2);
        source.Write("in/2020-02.csv", 1, 2, 3);
    }

    public void Dispose() => source.Dispose();

    [Fact]
    public async Task An_observation_dated_in_the_future_is_remarked_on()
    {
        using var ahead = new TestSource();
        ahead.Files.Write("in/sales.csv", "year,x\n2024,1\n2025,2\n2062,3\n");
        Assert.Contains("it was read on 2026-06-15, yet 'x' runs to 2062", Assert.Single((await ahead.IngestAsync()).Warnings).Message);
    }

    [Fact]
    public async Task Ingesting_again_changes_nothing_even_on_a_later_day()
    {
        source.Write("in/current.csv", 1, 2, 3);
        var first = await source.IngestAsync();
        source.Wait(3);

        var second = await source.IngestAsync();

        Assert.Equal((2, 0, first.StoreVersion), (first.NewVintages.Count, second.NewVintages.Count, second.StoreVersion));
        Assert.Equal(Both, TestSource.Describe(second.History));
        Assert.Equal(["in/2020-01.csv", "in/2020-02.csv"], second.Files.Select(file => file.Name));
        Assert.Empty(first.Warnings.Concat(second.Warnings));
    }

    [Fact]
    public async Task Read_me_files_are_passed_over_and_other_text_with_a_remark()
    {
        source.Files.Write("in/README.txt", "Vintages from 2020-01.");
        source.Files.Write("in/~$2020-02.csv", "lock");
        source.Files.Write("in/notes.txt", "Ask the data team.");

        var result = await source.IngestAsync("in");

        Assert.Equal(Both, TestSource.Describe(result.History));
        Assert.Contains("notes.txt", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public async Task An_undated_file_is_dated_whenever_its_values_change_and_once_a_day()
    {
        source.Write("a.csv", 1);
        await source.IngestAsync("a.csv");
        source.Wait(1);
        source.Files.Write("a.csv", "year;x\r\n2001;1,0\r\n");
        await source.IngestAsync("a.csv");
        source.Wait(1);
        source.Write("a.csv", 1, 2);
        var morning = await source.IngestAsync("a.csv");
        source.Write("a.csv", 1, 3);

        Assert.Equal("2026-06-15: x 2001 1 | 2026-06-17: x 2001 1 3", await source.HistoryAsync("a.csv"));
        Assert.Equal("2026-06-15: x 2001 1 | 2026-06-17: x 2001 1 2", TestSource.Describe(await VintageStore.OpenAsync(source.Store, morning.StoreVersion)));
    }

    [Fact]
    public async Task An_undated_file_that_is_ahead_of_the_dated_ones_is_the_vintage_of_today()
    {
        source.Write("in/current.csv", 1, 2, 3, 4);

        Assert.Equal($"{Both} | 2026-06-15: x 2001 1 2 3 4", await source.HistoryAsync());
    }

    [Fact]
    public async Task A_dated_file_that_changes_corrects_its_vintage_with_a_warning()
    {
        await source.IngestAsync();
        source.Write("in/2020-01.csv", 1, 7);

        var result = await source.IngestAsync();

        Assert.Equal("2020-01-31: x 2001 1 7 | 2020-02-29: x 2001 1 2 3", TestSource.Describe(result.History));
        Assert.Equal(SourceWarningKind.Corrected, Assert.Single(result.Warnings).Kind);
    }

    [Fact]
    public async Task Vintages_outlive_their_files_and_follow_a_moved_folder()
    {
        await source.IngestAsync();
        File.Delete(source.Files["in/2020-01.csv"]);
        Assert.Equal(Both, await source.HistoryAsync());
        Directory.Move(source.Files["in"], source.Files["moved"]);

        var result = await source.IngestAsync("moved/*.csv");

        Assert.Equal(Both, TestSource.Describe(result.History));
        Assert.Empty(result.NewVintages);
    }

    [Fact]
    public async Task A_renamed_undated_file_keeps_its_history()
    {
        source.Write("a.csv", 1);
        await source.IngestAsync("a.csv");
        source.Wait(1);
        File.Move(source.Files["a.csv"], source.Files["b.csv"]);

        Assert.Equal("2026-06-15: x 2001 1", await source.HistoryAsync("b.csv"));
    }

    [Fact]
    public async Task A_new_path_takes_effect_and_the_old_one_brings_its_vintages_back()
    {
        source.Write("other/2020-01.csv", 8, 9);
        await source.IngestAsync();

        Assert.Equal(January, await source.HistoryAsync("in/2020-01.csv"));
        Assert.Equal("2020-01-31: x 2001 8 9", await source.HistoryAsync("other/*.csv"));
        Assert.Equal(Both, await source.HistoryAsync());
    }

    [Fact]
    public async Task New_reading_settings_reread_the_files_at_hand_under_their_old_dates()
    {
        source.Files.Write("a.csv", "year,x,y,z\n2001,1,2,3\n");
        await source.IngestAsync("a.csv");
        source.Wait(5);

        var result = await source.IngestAsync(new SourceSettings { Path = "a.csv", Columns = new() { Value = ["y"] } });

        Assert.Equal("2026-06-15: y 2001 2", TestSource.Describe(result.History));
    }

    [Fact]
    public async Task Files_of_different_series_keep_their_own_release_dates()
    {
        source.Files.Write("in/prices-2020-02-10.csv", "year,p\n2001,7\n");

        Assert.Equal($"{January} | 2020-02-10: p 2001 7; x 2001 1 2 | 2020-02-29: p 2001 7; x 2001 1 2 3", await source.HistoryAsync());
    }

    [Fact]
    public async Task A_publisher_may_rename_its_files_and_drop_series()
    {
        source.Files.Write("in/2020-02.csv", "year,x,gone\n2001,1,5\n2002,2,\n");
        source.Write("in/FRED-MD_2020m03.csv", 1, 2);

        var result = await source.IngestAsync();

        Assert.EndsWith("| 2020-03-31: x 2001 1 2", TestSource.Describe(result.History));
        Assert.Equal(new(SourceWarningKind.SeriesDropped, "source 'test': the vintage of 2020-03-31 no longer has gone"), Assert.Single(result.Warnings));
    }

    [Fact]
    public async Task Undated_files_are_joined_if_they_agree_and_refused_if_not()
    {
        source.Write("parts/early.csv", 1, 2);
        source.Files.Write("parts/late.csv", "year,x\n2002,2\n2003,3\n");
        Assert.Equal("2026-06-15: x 2001 1 2 3", await source.HistoryAsync("parts"));
        source.Write("parts/rival.csv", 9);

        Assert.Contains("'x' in 2001 is 9 in one and 1 in the other; if they are vintages, put their dates in their names",
            await source.RefusalAsync(new() { Path = "parts" }));
    }

    [Fact]
    public async Task A_zip_is_a_folder_and_a_folder_may_carry_the_date()
    {
        File.WriteAllBytes(source.Files["all.zip"],
            Reading.Zip(("README.txt", "x"), ("v/2020-01.csv", "year,x\n2001,1\n2002,2\n"), ("Metadata_Country.csv", "a,b")));
        source.Write("tree/2020-03-05/data.csv", 4);

        Assert.Equal(January, await source.HistoryAsync("all.zip"));
        Assert.Equal("2020-03-05: x 2001 4", await source.HistoryAsync("tree/**/*.csv"));
    }

    [Fact]
    public async Task A_matrix_that_gains_a_column_adds_one_vintage_and_keeps_those_that_it_drops()
    {
        source.Files.Write("m.csv", "DATE,X20M1,X20M2\n2019:Q3,1,1\n2019:Q4,,2\n");
        await source.IngestAsync("m.csv");
        source.Files.Write("m.csv", "DATE,X20M2,X20M3\n2019:Q3,1,1\n2019:Q4,2,3\n");

        var result = await source.IngestAsync("m.csv");

        Assert.Equal([new(2020, 3, 31)], result.NewVintages);
        Assert.Equal("2020-01-31: X 2019Q3 1 | 2020-02-29: X 2019Q3 1 2 | 2020-03-31: X 2019Q3 1 3", TestSource.Describe(result.History));
    }

    [Fact]
    public async Task Contradictions_in_a_unit_matter_only_once_the_pipeline_uses_it()
    {
        var settings = new SourceSettings { Path = Path.Combine(Folders.SampleData, "pwt", "pwt-2015-04.csv") };

        Assert.Single((await SourceIngestor.IngestAsync("pwt", settings, source.Options with { Units = ["USA"] })).History.Vintages);
        Assert.Contains("'rgdpna' of ZWE in 2009 is 45224.0390625 on line 8274 but 45201.15625 on line 8277", await source.RefusalAsync(settings));
    }

    [Fact]
    public async Task No_file_and_no_codes_are_errors_with_their_cures()
    {
        Assert.EndsWith("none/*.csv; fetch it from the office", await source.RefusalAsync(new() { Path = "none/*.csv", Hint = "fetch it from the office" }));
        Assert.Contains("has no row of transformation codes", await source.RefusalAsync(new() { Path = "in", ApplyCodes = true }));
    }

    [Fact]
    public void A_survey_names_the_series_of_all_vintages_and_writes_nothing()
    {
        source.Files.Write("in/2019-12.csv", "iso,year,old\nNO,2001,1\n");

        var survey = SourceSurvey.Of("test", new() { Path = "in" }, source.Files.Folder)!;

        Assert.Equal(["old", "x", "NO"], [.. survey.SeriesNames, .. survey.Units]);
        Assert.Equal([source.Files["in"]], Directory.GetFileSystemEntries(source.Files.Folder));
        Assert.Null(SourceSurvey.Of("test", new() { Url = "https://example.org/a.csv" }, source.Files.Folder));
        Assert.Throws<InputException>(() => SourceSurvey.Of("test", new() { Path = "none.csv" }, source.Files.Folder));
    }
}
