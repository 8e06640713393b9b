using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Tests.Regression;

/// <summary>Simulated panels and shorthand for the tests of regressions and of the models built on them.</summary>
internal static class Cases
{
    public static Period Start { get; } = Period.Year(1950);

    /// <summary>y on its own lag and on lagged x.</summary>
    public static RegressionSettings Arx { get; } = new() { Target = "y", Regressors = Lags(("y", [1]), ("x", [1])) };

    public static Dictionary<Formula, IReadOnlyList<int>> Lags(params (string Formula, int[] Lags)[] terms) =>
        terms.ToDictionary(term => Formula.Parse(term.Formula), IReadOnlyList<int> (term) => term.Lags);

    /// <summary>y = 1 + 0.5 y[1] + 0.8 x[1] + error. Units' coefficients scatter by <paramref name="spread"/>, and their errors share a factor.</summary>
    public static Dictionary<string, Panel> Simulate(int seed, int units = 4, int periods = 30, double spread = 0.1, double common = 0.5, double drift = 0)
    {
        var normal = new Normal(new Random(seed));
        double[] world = [.. normal.Samples().Take(periods)];
        var series = Enumerable.Range(0, units).Select(unit =>
        {
            double[] x = [.. normal.Samples().Take(periods)], y = new double[periods];
            double intercept = 1 + (spread * normal.Sample()), slope = 0.8 + (spread * normal.Sample());
            y[0] = 2 + normal.Sample();
            for (var t = 1; t < periods; t++)
            {
                (intercept, slope) = (intercept + (drift * normal.Sample()), slope + (drift * normal.Sample()));
                y[t] = intercept + (0.5 * y[t - 1]) + (slope * x[t - 1]) + (common * world[t]) + normal.Sample();
            }

            return (Unit: $"U{unit}", X: new TimeSeries(Start, x), Y: new TimeSeries(Start, y));
        }).ToList();
        return new()
        {
            ["y"] = new(Frequency.Annual, series.Select(one => KeyValuePair.Create(one.Unit, one.Y))),
            ["x"] = new(Frequency.Annual, series.Select(one => KeyValuePair.Create(one.Unit, one.X))),
        };
    }

    public static Dictionary<string, Panel> Through(this Dictionary<string, Panel> data, Period last) =>
        data.ToDictionary(pair => pair.Key, pair => pair.Value.Map(series => series.Through(last.LastIn(series.Frequency))));

    public static Dictionary<string, Panel> Change(this Dictionary<string, Panel> data, string name, string unit, Func<TimeSeries, TimeSeries> change) =>
        new(data)
        {
            [name] = new(data[name].Frequency, data[name].Units.Select(one => KeyValuePair.Create(one, one == unit ? change(data[name][one]) : data[name][one]))),
        };

    public static TimeSeries With(this TimeSeries series, Period period, double value) =>
        new(series.Start, [.. series.Values.ToArray().Select((old, offset) => series.Start + offset == period ? value : old)]);

    public static ModelContext At(Dictionary<string, Panel> data, int horizon = 1) => new(Snapshots.Of(data)) { Horizon = horizon };

    public static ModelResult On(this ModelSettings settings, Dictionary<string, Panel> data, int horizon = 1, bool detailed = false)
    {
        Assert.Empty(settings.Check());
        return settings.Run(At(data, horizon) with { Detailed = detailed });
    }

    public static ModelContext Given(this ModelContext context, params (string Name, ModelResult Result)[] inputs) =>
        context with { Inputs = inputs.ToDictionary(input => new ModelName(input.Name), input => input.Result) };

    public static double[] Means(this ModelResult result, int step = 0) => [.. result.Forecasts.Select(path => path.Steps[step].Mean)];

    public static double[] Sds(this ModelResult result, int step = 0) => [.. result.Forecasts.Select(path => path.Steps[step].Sd)];

    public static double Estimate(this ModelResult result, string name, string unit = Panel.NoUnit) =>
        result.Parameters.Single(parameter => parameter.Name == name && parameter.Unit == unit).Estimate;

    /// <summary>The matrices of <see cref="Arx"/> for each unit, with its lags lengthened by <paramref name="shift"/>.</summary>
    public static List<DenseUnit> Dense(Dictionary<string, Panel> data, int shift = 0) => [.. data["y"].Units.Select(unit =>
    {
        var y = data["y"][unit];
        double[] Row(Period period) => [1, y[period - 1 - shift], data["x"][unit][period - 1 - shift]];
        Period[] periods = [.. y.Observations().Select(value => value.Period).Where(period => !double.IsNaN(Row(period).Sum()))];
        return new DenseUnit(
            Matrix<double>.Build.DenseOfRowArrays(periods.Select(Row)), Vector<double>.Build.DenseOfEnumerable(periods.Select(period => y[period])),
            Vector<double>.Build.Dense(Row(y.End + 1 + shift)), periods);
    })];

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9)
    {
        Assert.NotEmpty(actual);
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= tolerance);
    }
}

/// <summary>One unit's regression as plain matrices, for textbook formulas.</summary>
internal sealed record DenseUnit(Matrix<double> X, Vector<double> Y, Vector<double> Next, Period[] Periods)
{
    public Matrix<double> Gram => X.TransposeThisAndMultiply(X);

    public Vector<double> Coefficients => X.QR().Solve(Y);

    public Vector<double> Residuals => Y - (X * Coefficients);

    public static DenseUnit Stack(IEnumerable<DenseUnit> units) => units.Aggregate((top, bottom) =>
        new(top.X.Stack(bottom.X), Vector<double>.Build.Dense([.. top.Y, .. bottom.Y]), top.Next, [.. top.Periods, .. bottom.Periods]));

    /// <summary>The standard deviation of the Student-t forecast at some regressors.</summary>
    public double Sd(Vector<double> at) => Math.Sqrt(Residuals * Residuals / (X.RowCount - X.ColumnCount - 2) * (1 + (at * Gram.Solve(at))));

    public DenseUnit Weighted(Func<int, double> weight) =>
        this with { X = X.MapIndexed((row, _, x) => x * Math.Sqrt(weight(row))), Y = Y.MapIndexed((row, y) => y * Math.Sqrt(weight(row))) };
}
