using System.Numerics.Tensors;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Naive;

/// <summary>One unit's naive forecast. Every rule is y(t) = y(t − lag) + constant + error, with either term left out or not.</summary>
internal sealed class NaiveForecast(NaiveRule rule, Variable target, string unit, ModelContext context)
{
    private readonly TimeSeries series = target.Panel[unit];
    private readonly int estimated = rule is NaiveRule.Mean or NaiveRule.Drift ? 1 : 0;

    // 0 for the rules that do not look back.
    private readonly int lag = rule switch
    {
        NaiveRule.Last or NaiveRule.Drift => 1,
        NaiveRule.Seasonal => target.Panel.Frequency == Frequency.Daily ? 7 : target.Panel.Frequency.PeriodsPerYear(),
        _ => 0,
    };

    public ModelResult Run()
    {
        var changes = Changes();
        var freedom = changes.Length - estimated;
        if (freedom < StudentPredictive.LeastFreedom)
        {
            var reason = $"{changes.Length} usable observations of '{target.Name}', and the rule needs {estimated + StudentPredictive.LeastFreedom}";
            return new() { Fits = [Fit.Skipped(unit, reason)] };
        }

        var constant = estimated * changes.Average();
        double[] errors = [.. changes.Select(change => change - constant)];
        var variance = TensorPrimitives.SumOfSquares<double>(errors) / freedom;
        var bases = Enumerable.Range(1, context.Horizon).Select(Basis).ToArray();
        if (bases.Any(basis => double.IsNaN(basis.Value)))
        {
            return new() { Fits = [Fit.Skipped(unit, $"'{target.Name}' has never been observed in a season that is to be forecast")] };
        }

        double[] means = [.. bases.Select(basis => basis.Value + (basis.Shocks * constant))];
        return new()
        {
            Forecasts = [ForecastPath.Student(target.Name, unit, series.End + 1, means, SquaredScales(bases, variance, changes.Length), freedom)],
            Fits = [Fit.OfErrors(unit, variance * freedom, changes.Length, estimated)],
            Parameters = context.Detailed ? Parameters(constant, variance, changes.Length) : [],
            Residuals = context.Detailed ? [new(target.Name, unit, errors)] : [],
        };
    }

    private double[] Changes()
    {
        List<double> changes = [];
        for (var period = context.Sample.First(series.Start); !series.IsEmpty && period <= series.End; period += 1)
        {
            if (series[period] - (lag == 0 ? 0 : series[period - lag]) is var change && !double.IsNaN(change) && !context.Sample.Excludes(period))
            {
                changes.Add(change);
            }
        }

        return [.. changes];
    }

    // The observation that a step's forecast starts from, and the number of errors that lie between them.
    private (double Value, int Shocks) Basis(int step)
    {
        var shocks = 1;
        while (lag > 0 && series.End + step - (shocks * lag) is var period && period > series.Start && double.IsNaN(series[period]))
        {
            shocks++;
        }

        return (lag == 0 ? 0 : series[series.End + step - (shocks * lag)], shocks);
    }

    private double[] SquaredScales((double Value, int Shocks)[] bases, double variance, int count) =>
    [
        .. bases.SelectMany((row, i) => bases.Select((column, j) =>
        {
            var shared = i == j || (lag > 0 && (i - j) % lag == 0) ? Math.Min(row.Shocks, column.Shocks) : 0;
            return variance * (shared + ((double)estimated * row.Shocks * column.Shocks / count));
        })),
    ];

    private List<Parameter> Parameters(double constant, double variance, int count)
    {
        Parameter sigma = new(unit, "sigma", Math.Sqrt(variance));
        return estimated == 0 ? [sigma] : [new(unit, rule == NaiveRule.Mean ? "mean" : "drift", constant, Math.Sqrt(variance / count)), sigma];
    }
}
