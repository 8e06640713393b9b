using System.Diagnostics;
using Almanac.Models;
using Almanac.Models.Naive;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Evaluation.Tests;

public class ForecasterTests
{
    private static readonly NaiveSettings Last = new() { Target = "x", Rule = NaiveRule.Last };

    private static Dictionary<string, Panel> Data(params double[] values) => new() { ["x"] = new(new TimeSeries(Period.Year(2000), values)) };

    [Fact]
    public void The_example_in_the_docs_compiles_and_prints_what_statsmodels_gives()
    {
        var source = File.ReadAllText(Path.Combine(Folders.Root, "tests", "Almanac.LibraryExample", "Program.cs"));
        Assert.Contains(source, File.ReadAllText(Path.Combine(Folders.Root, "docs", "library.md")));
        using var example = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Almanac.LibraryExample.dll")]) { RedirectStandardOutput = true })!;
        Assert.Equal("2020: 2.15, with 90% from -0.96 to 5.26", example.StandardOutput.ReadToEnd().Trim());
    }

    [Fact]
    public void A_backtest_scores_each_vintage_on_first_releases()
    {
        var forecasts = Forecaster.Backtest(
            new Dictionary<string, ModelSettings> { ["last"] = Last },
            new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>>
            {
                [new(2006, 3, 1)] = Data(1, 3, 2, 5, 4, 6),
                [new(2007, 3, 1)] = Data(1, 3, 2, 5, 4, 7, 8),
                [new(2008, 3, 1)] = Data(1, 3, 2, 5, 4, 7, 9, 10),
            },
            cancellation: TestContext.Current.CancellationToken);
        Assert.Equal([(6.0, 8.0), (8, 10), (10, (double?)null)], forecasts.Select(forecast => (forecast.Density.Mean, forecast.Actual)));
    }

    [Fact]
    public void Mistakes_are_explained()
    {
        static string Refusal(ModelSettings model) =>
            Assert.Throws<InputException>(() => Forecaster.Forecast(model, Data(1, 3, 2, 5, 4, 6), cancellation: TestContext.Current.CancellationToken)).Message;
        Assert.Contains("did you mean 'x'?", Refusal(Last with { Target = "xx" }));
        Assert.Contains("Horizon is 0", Refusal(Last with { Horizon = 0 }));
        Assert.Contains("comes before", Refusal(Last with { Sample = new() { Exclude = [new() { From = Period.Year(2002), To = Period.Year(2001) }] } }));
    }
}
