using Almanac.Pipelines;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Almanac.Worker.Tests.Monitoring;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Worker.Tests.Logging;

public class SecretTests
{
    [Fact]
    public async Task No_secret_reaches_the_log_the_home_or_a_notice_even_when_a_server_repeats_it()
    {
        string[] secrets = ["in-the-environment", "in-the-query", "as-a-password", "as-a-bearer"];
        Environment.SetEnvironmentVariable("SECRET_TEST_TOKEN", secrets[0]);
        await using var publisher = await Receiver.StartAsync(403, 403);
        await using var hook = await Receiver.StartAsync();
        publisher.Answer = $$"""{ "error_message": "refused {{string.Join(" and ", secrets)}}" }""";
        using var site = new Site();
        var address = $"{publisher.Address.Replace("://", $"://me:{secrets[2]}@")}/${{SECRET_TEST_TOKEN}}/y.csv?api_key={secrets[1]}";
        var file = site.Write("gdp", "schedule: { cron: \"0 * * * *\" }\ndescription: Read with ${SECRET_TEST_TOKEN}");
        File.WriteAllText(file, File.ReadAllText(file).Replace("*.csv", $"*.csv, url: \"{address}\", download: {{ authorization: Bearer {secrets[3]} }}"));
        var clock = RunningWorker.Clock();
        var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Webhook = hook.Address + "/notices" });
        await using (worker)
        {
            clock.Advance(TimeSpan.FromHours(1));
            await worker.Log.WaitAsync("retry_scheduled");
            await worker.Log.UntilAsync(() => !hook.Posts.IsEmpty, "the notice");
        }

        Assert.Contains("refused hidden and hidden", JsonLog.Text(worker.Log.Named("source_unreachable")[0], "message"));
        string[] written = [$"{worker.Log}", hook.Posts.First().Body, .. Directory.GetFiles(site.Home, "*", SearchOption.AllDirectories).Select(File.ReadAllText)];
        Assert.All(secrets, secret => Assert.DoesNotContain(written, text => text.Contains(secret)));

        Environment.SetEnvironmentVariable("SECRET_TEST_TOKEN", null);
        var options = new RunOptions(new Home(site.Home)) { Out = site.Files["again"] };
        var tables = await Replay.RunAsync(site.Files["home/runs/gdp/latest"], options, NullLogger.Instance, TestContext.Current.CancellationToken);
        Assert.All(tables, table => Assert.Null(table.Difference));
    }

    [Theory]
    [InlineData("see https://a:b@host/x?id=7&token=abc now", "see https://hidden@host/x?id=7&token=hidden now")]
    [InlineData("url: https://host/x?api_key=${KEY}", "url: https://host/x?api_key=${KEY}")]
    public void An_address_is_masked_even_if_its_secret_was_never_noted(string text, string masked) => Assert.Equal(masked, Secrets.Mask(text));
}
