using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models.Arima;

/// <summary>Settles whatever orders are left open, then finds the maximum of the likelihood from several starts.</summary>
internal sealed record ArimaEstimator(ArimaOrder Order, SeasonalOrder Seasonal, int Season)
{
    /// <summary>Null leaves it to the rules: one without differences, and with one difference a candidate if the orders are chosen.</summary>
    public bool? Constant { get; init; }

    public InformationCriterion Criterion { get; init; }

    /// <summary>Everything is chosen. A week's 52 seasons are too slow to search unasked.</summary>
    public static ArimaEstimator Automatic(Frequency frequency) =>
        new(new(), frequency is Frequency.Annual or Frequency.Weekly ? SeasonalOrder.None : new(), SeasonOf(frequency));

    public static int SeasonOf(Frequency frequency) => frequency == Frequency.Daily ? 7 : frequency.PeriodsPerYear();

    /// <param name="values">Consecutive periods, with NaN for one that is missing or left out.</param>
    /// <param name="first">The first of them to estimate on. Differences reach back before it.</param>
    /// <param name="regressors">For the same periods.</param>
    /// <param name="cancellation">Checked at every step.</param>
    /// <exception cref="MissingDataException">There are too few observations.</exception>
    /// <exception cref="CollinearityException">The differenced regressors are collinear.</exception>
    public ArimaFit Fit(double[] values, int first, IReadOnlyList<Regressor> regressors, CancellationToken cancellation)
    {
        var least = new ArmaForm(Order.Ar ?? 0, Order.Ma ?? 0, Seasonal.Ar ?? 0, Seasonal.Ma ?? 0, Season);
        var needed = least.Count + regressors.Count + 3;
        Require(values[first..], needed);
        var differencing = DifferencingChoice.For(Unexplained(values, first, regressors), Order.Differences, Seasonal.Differences, Season);
        var start = Array.FindIndex(values, Math.Max(0, first - differencing.Polynomial.Degree), double.IsFinite);
        var rows = start..(Array.FindLastIndex(values, double.IsFinite) + 1);
        Require(values[rows], needed + differencing.Polynomial.Degree + (Season * Math.Max(least.SeasonalAr, least.SeasonalMa)));

        var isChosen = Order.Ar is null || Order.Ma is null;
        bool[] constants = Constant is { } asked ? [asked] : differencing.Count == 0 ? [true] : differencing.Count == 1 && isChosen ? [true, false] : [false];
        Regressor[] cut = [.. regressors.Select(regressor => regressor with { Values = regressor.Values[rows] })];
        ArimaLikelihood[] variants = [.. constants.Select(constant =>
            new ArimaLikelihood(values[rows], constant ? [ArimaFit.ConstantTerm(differencing, values[rows].Length), .. cut] : cut, differencing.Polynomial))];
        ColumnSpace.Independent(variants[0].WhiteNoise.Regressors);
        var (variant, estimate) = variants[0].IsExact ? (0, new(new(0, 0), new([], 0, 0, SearchStatus.Converged))) : Maximise(variants, least, cancellation);
        return new(variants[variant], estimate, differencing, constants[variant]);
    }

    private (int Variant, ArmaEstimate Estimate) Maximise(ArimaLikelihood[] variants, ArmaForm least, CancellationToken cancellation)
    {
        var options = new SearchOptions { Tolerance = 1e-7, Cancellation = cancellation };
        var seasons = Math.Clamp((variants[0].Count / Season) - 2, 0, Season > 12 ? 1 : 2);

        // Regular lags that reach the season would compete with the seasonal ones.
        var regular = (Seasonal.Ar ?? seasons) + (Seasonal.Ma ?? seasons) > 0 ? Math.Min(5, Season - 1) : 5;
        var most = new ArmaForm(Order.Ar ?? regular, Order.Ma ?? regular, Seasonal.Ar ?? seasons, Seasonal.Ma ?? seasons, Season);
        var rough = Array.ConvertAll(variants, variant => variant.Rough());
        if (most == least && variants is [var only])
        {
            return (0, Polish(only, Explore(rough[0], least, cancellation), options));
        }

        var (variant, chosen) = new OrderSearch(rough, least, most, Criterion, cancellation).Run();
        var rivals = Explore(rough[variant], chosen.Form, cancellation).Where(other => other.IsWellInside);
        return (variant, Polish(variants[variant], [chosen, .. rivals], options));
    }

    // Each start is followed only far enough to see which maximum it leads to.
    private static List<ArmaEstimate> Explore(ArimaLikelihood likelihood, ArmaForm form, CancellationToken cancellation)
    {
        var options = new SearchOptions { Tolerance = ArimaLikelihood.RoughTolerance, Cancellation = cancellation };
        return [.. ArmaStarts.Several(form, likelihood.WhiteNoise.Residuals).Select(start => likelihood.Maximise(form, [start], options))];
    }

    // The likelihood is flat wherever an MA root lies on the unit circle, so chance alone often puts a maximum there. A root at 1 undoes a
    // difference and means something. A maximum with any other must gain what Akaike charges for a parameter to be preferred.
    private static ArmaEstimate Polish(ArimaLikelihood likelihood, List<ArmaEstimate> found, SearchOptions options)
    {
        var objective = likelihood.Objective(found[0].Form);
        var values = found.ConvertAll(estimate => objective.Value(estimate.Search.Point));
        var chosen = found.Index().MaxBy(one => values[one.Index] - (one.Item.HasStrayMaRoot ? 1 : 0));
        var best = likelihood.Maximise(found[0].Form, [chosen.Item.Search.Point], options);
        return best with
        {
            Search = best.Search with { Iterations = best.Search.Iterations + found.Sum(estimate => estimate.Search.Iterations) },
            PassedOver = Math.Max(0, values.Max() - best.Search.Value),
        };
    }

    // The tests for differences are made on what the regressors leave.
    private static double[] Unexplained(double[] values, int first, IReadOnlyList<Regressor> regressors)
    {
        var rest = values[first..];
        if (regressors.Count > 0)
        {
            int[] rows = [.. Enumerable.Range(first, rest.Length).Where(row => double.IsFinite(values[row]))];
            var space = ColumnSpace.SpannedBy(
                [Regressor.Intercept(rows.Length), .. regressors.Select(regressor =>
                    regressor with { Values = Array.ConvertAll(rows, row => regressor.Values[row]) })]);
            foreach (var (row, residual) in rows.Zip(space.Residuals(Array.ConvertAll(rows, row => values[row]))))
            {
                rest[row - first] = residual;
            }
        }

        return rest;
    }

    private static void Require(double[] values, int needed)
    {
        if (values.Count(double.IsFinite) is var count && count < needed)
        {
            throw new MissingDataException($"{count} observations are too few for this ARIMA model, which needs {needed}");
        }
    }
}
