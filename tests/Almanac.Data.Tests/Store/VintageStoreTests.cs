using Almanac.Data.Store;
using Almanac.Series;
using Almanac.Series.Vintages;
using DuckDB.NET.Data;
using Parquet;
using Parquet.Schema;

namespace Almanac.Data.Tests.Store;

public sealed class VintageStoreTests : IDisposable
{
    private readonly TestSource source = new();

    public void Dispose() => source.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Whatever_the_order_of_arrivals_and_corrections_each_version_gives_what_the_files_held_to_us_and_to_DuckDB(int seed)
    {
        var random = new Random(seed);
        var settings = new SourceSettings { Path = "in/*.csv", Checks = new() { MaxWithdrawn = 1 } };
        var truth = new SortedDictionary<DateOnly, string>();
        var versions = new List<(int Version, string History)>();
        for (var night = 0; night < 12; night++)
        {
            for (var file = random.Next(1, 4); file > 0; file--)
            {
                var date = new DateOnly(2020, 1, random.Next(1, 10));
                string Cell() => random.Next(3) is > 0 and var value ? $"{value}" : "";
                var text = "year,a,b\n2000,1,\n" + string.Concat(Enumerable.Range(2001, random.Next(1, 6)).Select(year => $"{year},{Cell()},{Cell()}\n"));
                source.Files.Write($"in/{date:O}.csv", text);
                truth[date] = Reading.Of(text);
            }

            versions.Add(((await source.IngestAsync(settings)).StoreVersion, string.Join(" | ", truth.Select(vintage => $"{vintage.Key:O}: {vintage.Value}"))));
        }

        foreach (var (version, history) in versions)
        {
            Assert.Equal(history, TestSource.Describe(await VintageStore.OpenAsync(source.Store, version)));
        }

        Assert.All(truth, vintage => Assert.Equal(vintage.Value, AsDuckDbSeesIt(vintage.Key)));
    }

    [Fact]
    public async Task Only_what_a_vintage_changed_is_stored_and_earlier_files_are_never_touched()
    {
        source.Write("in/2020-01.csv", 1, 2, 3, 4);
        await source.IngestAsync();
        var first = Directory.GetFiles(source.Store).Single();
        var bytes = File.ReadAllBytes(first);
        source.Write("in/2020-02.csv", double.NaN, 2, 9, 4, 5);
        await source.IngestAsync();
        source.Write("in/2020-03.csv", double.NaN, 2, 9, 4, 5);
        await source.IngestAsync();

        Assert.Equal(bytes, File.ReadAllBytes(first));
        Assert.Equal(
            ["2020-02-29 2001-01-01 withdrawn", "2020-02-29 2003-01-01 9.0", "2020-02-29 2005-01-01 5.0"],
            Query("SELECT concat_ws(' ', vintage, period_start, coalesce(value::VARCHAR, 'withdrawn')) FROM store WHERE commit > 1 ORDER BY 1")
                .Select(row => row[0]));
        Assert.Equal(["INTEGER", "VARCHAR", "DATE", "VARCHAR", "VARCHAR", "VARCHAR", "DATE", "DOUBLE"], Query("DESCRIBE store").Select(row => row[1]));
    }

    [Fact]
    public async Task A_digest_follows_earlier_vintages_and_not_later_ones_or_the_order_of_arrival()
    {
        using var other = new TestSource();
        DateOnly february = new(2020, 2, 29);
        async Task<string> Digest(TestSource of) => (await of.IngestAsync()).History.Digest(february);
        source.Write("in/2020-02.csv", 1, 2);
        var alone = await Digest(source);
        source.Write("in/2020-03.csv", 5, 6);
        var withLater = await Digest(source);
        source.Write("in/2020-01.csv", 1);
        other.Write("in/x_2020m1.csv", 1);
        other.Write("in/x_2020m2.csv", 1, 2);

        Assert.Equal(alone, withLater);
        Assert.NotEqual(alone, await Digest(source));
        Assert.Equal(await Digest(other), await Digest(source));
    }

    [Fact]
    public async Task What_a_crash_leaves_behind_is_ignored_and_cleared()
    {
        source.Write("in/2020-01.csv", 1);
        await source.IngestAsync();
        File.WriteAllText(Path.Combine(source.Store, "commit.pending"), "PAR1 half a file");
        source.Write("in/2020-02.csv", 1, 2);

        Assert.Empty(await VintageStore.VerifyAsync(source.Store));
        Assert.Equal("2020-01-31: x 2001 1 | 2020-02-29: x 2001 1 2", await source.HistoryAsync());
        Assert.All(Directory.GetFiles(source.Store), file => Assert.EndsWith(".parquet", file));
    }

    [Fact]
    public async Task A_bad_file_among_good_ones_commits_nothing()
    {
        source.Write("in/2020-01.csv", 1);
        source.Files.Write("in/2020-02.csv", "year,x\n2001,1\n2002,two\n");

        Assert.Contains("2020-02.csv, line 3", await source.RefusalAsync(new() { Path = "in" }));
        Assert.Empty(CommitFile.List(source.Store));
    }

    [Fact]
    public async Task A_changed_byte_and_a_missing_commit_are_found_and_refused()
    {
        foreach (var month in new[] { 1, 2, 3 })
        {
            source.Write($"in/2020-0{month}.csv", month);
            await source.IngestAsync();
        }

        var files = CommitFile.List(source.Store);
        var bytes = File.ReadAllBytes(files[2].Path);
        bytes[10] ^= 1;
        File.WriteAllBytes(files[2].Path, bytes);
        Assert.Contains("is damaged", await source.RefusalAsync(new() { Path = "in" }));
        File.Delete(files[0].Path);

        Assert.Equal([$"{source.Store}: commit 1 is missing", $"{files[2].Path}: does not match the hash in its name"],
            await VintageStore.VerifyAsync(source.Store));
        await Assert.ThrowsAsync<InputException>(() => VintageStore.OpenAsync(source.Store, 2));
    }

    [Fact]
    public async Task A_store_of_a_newer_format_is_refused()
    {
        var bytes = new MemoryStream();
        await using (var writer =
            await ParquetWriter.CreateAsync(new ParquetSchema(new DataField<int>("x")), bytes, cancellationToken: TestContext.Current.CancellationToken))
        {
            writer.CustomMetadata = new Dictionary<string, string> { ["almanac.store.format"] = "2" };
        }

        Directory.CreateDirectory(source.Store);
        File.WriteAllBytes(Path.Combine(source.Store, $"000001-{Data.Ingestion.FileHashes.Of(bytes.ToArray())[..24]}.parquet"), bytes.ToArray());

        Assert.Contains("has format 2, but this version of Almanac knows only format 1; upgrade", await source.RefusalAsync(new() { Path = "in" }));
    }

    [Fact]
    public async Task Codes_transform_as_McCracken_and_Ng_define_them_even_after_the_files_are_gone()
    {
        source.Files.Write("in/2020-01.csv",
            "sasdate,a,b,c,d,e,f,g\nTransform:,1,2,3,4,5,6,7\n1/1/2019,2,2,2,2,2,2,2\n2/1/2019,3,3,3,3,3,3,3\n3/1/2019,9,9,9,9,9,9,9\n,,,,,,,\n");
        var plain = (await source.IngestAsync()).History;
        File.Delete(source.Files["in/2020-01.csv"]);

        var coded = (await source.IngestAsync(new SourceSettings { Path = "in/*.csv", ApplyCodes = true })).History;

        double[] expected = [9, 6, 5, Math.Log(9), Math.Log(3), Math.Log(2), 1.5];
        Assert.Equal(expected, "abcdefg".Select(name => Newest(coded, $"{name}").Values[^1]), (one, other) => Math.Abs(one - other) < 1e-14);
        Assert.Equal([3, 2, 1, 3, 2, 1, 1], "abcdefg".Select(name => Newest(coded, $"{name}").Values.Length));
        Assert.NotEqual(plain.Digest(plain.Vintages[0]), coded.Digest(plain.Vintages[0]));
    }

    [Theory]
    [InlineData("2020-01-25,1\n2020-02-01,2\n2020-02-08,3\n2020-02-15,4\n2020-02-22,5\n2020-02-29,6\n2020-03-07,7", "2020-01 1 4", "2020-02 20", "2020-01 1 6")]
    [InlineData("2020-04-29,1\n2020-04-30,3\n2020-05-01,4\n2020-05-28,5\n2020-05-29,9", "2020-04 2 6", "2020-05 18", "2020-04 3 9")]
    public async Task Weeks_and_days_become_months_by_their_dates_leaving_out_a_month_under_way(string rows, string average, string sum, string last)
    {
        source.Files.Write("a.csv", $"date,x\n{rows}\n");
        foreach (var (method, expected) in Enum.GetValues<Settings.MonthlyValue>().Zip([average, sum, last]))
        {
            Assert.Equal($"2026-06-15: x {expected}",
                TestSource.Describe((await source.IngestAsync(new SourceSettings { Path = "a.csv", ToMonthly = method })).History));
        }
    }

    private static TimeSeries Newest(ISourceHistory history, string name) => history.Read(history.Vintages[^1])[name][Panel.NoUnit];

    // The query of docs/data.md.
    private string AsDuckDbSeesIt(DateOnly vintage) => Reading.Line(
        Query($"""
            SELECT series, year(period_start), value FROM store WHERE vintage <= '{vintage:O}'
            QUALIFY row_number() OVER (PARTITION BY part, series, unit, frequency, period_start ORDER BY vintage DESC, commit DESC) = 1 AND value IS NOT NULL
            """).GroupBy(row => (string)row[0]).Select(series => KeyValuePair.Create(new SeriesKey(series.Key, ""), new TimeSeries(
                Period.Year(2000),
                    [.. Enumerable.Range(2000, 7).Select(year => (double?)series.SingleOrDefault(row => (long)row[1] == year)?[2] ?? double.NaN)]))));

    private List<object[]> Query(string sql)
    {
        using var duck = new DuckDBConnection("DataSource=:memory:");
        duck.Open();
        using var command = duck.CreateCommand();
        command.CommandText = $"CREATE VIEW store AS FROM '{source.Store}/*.parquet'";
        command.ExecuteNonQuery();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
