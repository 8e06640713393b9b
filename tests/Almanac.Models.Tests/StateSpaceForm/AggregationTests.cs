using Almanac.Models.Components;
using Almanac.Models.Custom;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Custom.Matrices;

namespace Almanac.Models.Tests.StateSpaceForm;

public sealed class AggregationTests
{
    private static readonly double[] Published = [3, 1, double.NaN, 4, 1, 5];

    // An autoregression with a mean and noise: all that a cumulator must carry.
    private static readonly StateSpaceSettings Model = new()
    {
        Series = ["published"],
        States = ["state"],
        Design = Parse("1"),
        Intercept = [MatrixEntry.Fixed(0.3)],
        Transition = Parse("0.8"),
        StateCovariance = Parse("0.36"),
        NoiseCovariance = Parse("0.5"),
    };

    [Theory]
    [InlineData(Aggregation.Sum, "2001Q1", Frequency.Monthly)]
    [InlineData(Aggregation.Average, "2001Q3", Frequency.Monthly)]
    [InlineData(Aggregation.Last, "2001Q1", Frequency.Monthly)]
    [InlineData(Aggregation.Growth, "2001Q2", Frequency.Monthly)]
    [InlineData(Aggregation.Growth, "2001", Frequency.Quarterly)]
    [InlineData(Aggregation.Average, "2001", Frequency.Monthly)]
    [InlineData(Aggregation.Average, "2001-01", Frequency.Weekly)]
    [InlineData(Aggregation.Sum, "2001-01", Frequency.Daily)]
    public void Likelihood_forecast_and_distributed_values_equal_the_dense_formula(Aggregation aggregation, string first, Frequency frequency)
    {
        var start = Period.Parse(first);
        var result = Run(Model with { Frequency = frequency }, new(start, Published), aggregation);
        var fitted = result.Component("fitted");

        var periods = Enumerable.Range(0, fitted.Smoothed.Length + 40).Select(step => fitted.Start + step).ToList();
        var covariance = Matrix<double>.Build.Dense(periods.Count, periods.Count, (i, j) => Math.Pow(0.8, Math.Abs(i - j)) + (i == j ? 0.5 : 0));
        int[] seen = [0, 1, 3, 4, 5];
        var weights = Matrix<double>.Build.DenseOfRows(seen.Select(step => Weights(periods, start + step, aggregation)));
        var errors = Vector<double>.Build.DenseOfEnumerable(seen.Select(step => Published[step])) - (0.3 * weights.RowSums());
        var variance = weights * covariance * weights.Transpose();
        var gain = covariance * weights.Transpose() * variance.Inverse();
        var (mean, rest, next) = (0.3 + (gain * errors), covariance - (gain * weights * covariance), Weights(periods, start + 6, aggregation));

        Assert.Equal(-0.5 * (Math.Log((2 * Math.PI * variance).Determinant()) + (errors * variance.Solve(errors))), result.Fits[0].LogLikelihood!.Value, 1e-9);
        Assert.Equal((start + 6, Math.Round(next * mean, 7)), (result.Forecasts[0].First, Math.Round(result.Forecasts[0].Steps[0].Mean, 7)));
        Assert.Equal(Math.Sqrt(next * rest * next), result.Forecasts[0].Steps[0].Sd, 1e-9);
        Assert.All(fitted.Smoothed, (value, period) => Assert.Equal(mean[period], value, 1e-9));
        Assert.All(fitted.Sd, (sd, period) => Assert.Equal(rest[period, period], sd * sd, 1e-9));
    }

    // Quarterly totals show three of the eleven seasonal states; the other eight stay diffuse for good.
    [Theory]
    [InlineData(null)]
    [InlineData(6)]
    public void Seasons_inside_a_quarter_stay_unknown_and_the_quarter_is_still_forecast(int? harmonics)
    {
        var values = new TimeSeries(Period.Quarter(1950, 1), Shorthands.Simulate(new(1), 240, 1, 1));
        var settings = new ComponentsSettings { Target = "published", Frequency = Frequency.Monthly, Seasonal = new() { Harmonics = harmonics }, Starts = 1 };

        var result = Run(settings, values, Aggregation.Sum);

        Assert.Equal(4 + 2 + 3, result.Fits[0].ParameterCount);
        Assert.InRange(result.Forecasts[0].Steps[0].Sd, 0.8, 1.3);
        Assert.All(result.Component("fitted").Smoothed, value => Assert.True(double.IsNaN(value)));
        Assert.All(result.Component("level").Sd, sd => Assert.InRange(sd, 0, 1));
    }

    [Fact]
    public void A_frequency_below_the_data_is_refused() => Assert.Contains(
        "published is quarterly",
        Assert.Throws<InputException>(() =>
            Run(Model with { Frequency = Frequency.Annual }, new(Period.Quarter(2001, 1), Published), Aggregation.Sum)).Message);

    private static Vector<double> Weights(List<Period> periods, Period published, Aggregation aggregation)
    {
        var inside = periods.Where(period => period.LastIn(published.Frequency) == published).ToList();
        return Vector<double>.Build.DenseOfEnumerable(periods.Select(period => aggregation switch
        {
            Aggregation.Sum => inside.Contains(period) ? 1 : 0,
            Aggregation.Average => inside.Contains(period) ? 1.0 / inside.Count : 0,
            Aggregation.Last => period == inside[^1] ? 1 : 0,
            _ => Math.Max(0, inside.Count - Math.Abs(period - inside[0])),
        }));
    }

    private static ModelResult Run(ModelSettings settings, TimeSeries values, Aggregation aggregation) => settings.Run(new(Snapshots.Of(
        new Dictionary<string, Panel> { ["y"] = new(values) },
        new Dictionary<string, VariableSettings> { ["published"] = new() { Formula = "y", Aggregation = aggregation } }))
    { Detailed = true });
}
