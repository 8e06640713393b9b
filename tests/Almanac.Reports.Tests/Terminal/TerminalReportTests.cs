using Almanac.Series.Vintages;

namespace Almanac.Reports.Tests.Terminal;

public sealed class TerminalReportTests
{
    [Theory]
    [InlineData(80)]
    [InlineData(160)]
    public void A_run_prints_its_forecasts_and_ranking_within_the_width(int width)
    {
        using var output = new StringWriter();
        TerminalReport.Write(SampleRun.Report("GDP \e[31m").WithBacktest(40, Information.Pseudo, 0.01), output, styled: false, width);
        var lines = output.ToString().Split(Environment.NewLine);
        var rows = lines.Select(line => string.Join('|', line.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))).ToList();

        Assert.Contains("2016Q3|2.50|1.83 to 3.17|0.86 to 4.14|+0.50", rows);
        Assert.Contains("Factor model|1|0.80|0.80|0.010|40", rows);
        Assert.Contains(lines, line => line.Contains("pseudo-real-time", StringComparison.Ordinal));
        Assert.All(lines, line => Assert.True(line.Length <= width && !line.Contains('\e')));
    }
}
