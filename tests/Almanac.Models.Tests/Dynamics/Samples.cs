using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.Tests.Dynamics;

/// <summary>Data and look-ups that the tests of ARIMA models, VARs and systems share.</summary>
internal static class Samples
{
    public static Period Start { get; } = Period.Quarter(1959, 1);

    /// <summary>The shipped US series, with some replaced or added, four quarters ahead and in detail.</summary>
    public static ModelContext Macro(params (string Name, double[] Values)[] changed)
    {
        var series = Snapshots.UsMacro();
        foreach (var (name, values) in changed)
        {
            series[name] = new(new TimeSeries(Start, values));
        }

        return new(Snapshots.Of(series)) { Horizon = 4, Detailed = true };
    }

    public static double[] Us(string name) => Snapshots.UsMacro()[name][Panel.NoUnit].Values.ToArray();

    public static ModelContext Quarterly(params (string Name, double[] Values)[] series) =>
        new(Snapshots.Of([.. series.Select(one => (one.Name, new TimeSeries(Start, one.Values)))])) { Horizon = 4, Detailed = true };

    public static double[] Noise(Random random, int count) => [.. Normal.Samples(random, 0, 1).Take(count)];

    public static Dictionary<Formula, IReadOnlyList<int>> Lags(params (string Formula, int[] Lags)[] terms) =>
        terms.ToDictionary(term => Formula.Parse(term.Formula), term => (IReadOnlyList<int>)term.Lags);

    public static Dictionary<Formula, ScenarioPath> Path(string formula, params double[] values) => new() { [formula] = ScenarioPath.Following(values) };

    public static Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenario(string formula, params double[] values) =>
        new() { ["assumed"] = Path(formula, values) };

    public static Parameter Parameter(this ModelResult result, string name) => Assert.Single(result.Parameters, parameter => parameter.Name == name);

    public static double[] Means(this ForecastPath? path) => [.. path!.Steps.Select(step => step.Mean)];

    public static double[] Sds(this ForecastPath? path) => [.. path!.Steps.Select(step => step.Sd)];

    public static ForecastPath Assumed(this ModelResult result, string name) =>
        Assert.Single(result.Scenarios, scenario => scenario.Path.Variable == name).Path;

    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);
}
