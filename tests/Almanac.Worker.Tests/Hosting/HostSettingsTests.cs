using Almanac.Pipelines;
using Almanac.Testing;
using Almanac.Worker.Hosting;

namespace Almanac.Worker.Tests.Hosting;

public class HostSettingsTests
{
    [Fact]
    public void The_shipped_file_states_the_defaults() =>
        Assert.Equal(new HostSettings(), HostSettings.Read(Path.Combine(Folders.Root, HostSettings.DefaultFile), _ => null));

    [Fact]
    public void The_environment_overrides_the_file()
    {
        using var scratch = new Scratch();
        var environment = new Dictionary<string, string> { ["ALMANAC_CONFIG"] = scratch.Write("a.yaml", "listen: none\nfailover: 2min"), ["ALMANAC_LISTEN"] = "[::1]:81" };
        var settings = HostSettings.Read(null, environment.GetValueOrDefault);
        Assert.Equal(("[::1]:81", 120), (settings.Listen, settings.Failover.TotalSeconds));
    }

    [Theory]
    [InlineData("lissen: none", "did you mean 'listen'")]
    [InlineData("listen: 8080", "an IP address and a port")]
    [InlineData("listen: 127.0.0.1", "an IP address and a port")]
    [InlineData("webhook: hooks.example.org/abc", "must start with http")]
    [InlineData("failover: 5", "like 90s or 2h")]
    [InlineData("log: { level: loud }", "debug")]
    public void A_mistake_is_named_with_its_line(string line, string advice)
    {
        using var scratch = new Scratch();
        var problem = Assert.Single(Assert.Throws<PipelineException>(() => HostSettings.Read(scratch.Write("a.yaml", $"csv: true\n{line}"), _ => null)).Problems);
        Assert.Equal(2, problem.Line);
        Assert.Contains(advice, problem.Message);
    }
}
