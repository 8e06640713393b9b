using Almanac.Pipelines.Storage;
using Almanac.Pipelines.Tests.Running;
using Almanac.Series;
using Almanac.Testing;
using Microsoft.Data.Sqlite;

namespace Almanac.Pipelines.Tests.Storage;

public class FormatTests
{
    [Theory]
    [InlineData("home")]
    [InlineData("ledger")]
    [InlineData("manifest")]
    public async Task What_a_newer_version_wrote_is_refused_and_nothing_is_published(string what)
    {
        using var site = new Site();
        var (file, home) = (site.Write("gdp"), new Home(site.Home));
        var run = await site.RunAsync(file);
        if (what == "ledger")
        {
            using var ledger = new SqliteConnection($"Data Source={home.Ledger};Pooling=false");
            ledger.Open();
            new SqliteCommand("PRAGMA user_version = 99", ledger).ExecuteNonQuery();
        }
        else
        {
            File.WriteAllText(what == "home" ? site.Files["home/format"] : Path.Combine(run.Folder, Manifest.FileName), what == "home" ? "99" : "{ \"format\": 99 }");
        }

        site.AddVintages();
        Assert.Contains("has format 99, from a newer version", (await Assert.ThrowsAsync<InputException>(() => site.RunAsync(file))).Message);
        Assert.Single(new RunArchive(home, "gdp").Ids);
    }

    [Fact]
    public async Task An_audit_notices_that_the_last_commit_of_a_store_is_gone()
    {
        using var site = new Site();
        var file = site.Write("gdp");
        await site.RunAsync(file);
        site.AddVintages();
        await site.RunAsync(file);
        File.Delete(Directory.GetFiles(site.Files["home/store/gdp/data"], "000002-*")[0]);

        Assert.Contains("no longer has", Assert.Single((await HomeAudit.OfAsync(new Home(site.Home), "gdp", TestContext.Current.CancellationToken)).Faults));
    }

    [Theory]
    [InlineData("Hots=db;Password=hunter2-hunter2")]
    [InlineData("postgres://me:hunter2-hunter2@db/almanac?colour=red")]
    [InlineData("hunter2-hunter2")]
    public void A_bad_connection_string_is_never_quoted(string database) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => Postgres.ConnectionString(database)).ToString());
}
