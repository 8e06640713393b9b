using Almanac.Models.Arima;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Dynamics;

/// <summary>Twice the log of the likelihood ratio of a freely estimated model to an implied one.</summary>
internal sealed record Comparison(double Statistic)
{
    /// <summary>If the implied form is estimated too and nested in the other, the number of further coefficients.</summary>
    public int? Freedom { get; init; }

    /// <summary>Then also the posterior odds on the implied form, from even prior odds and Schwarz's approximation.</summary>
    public double? Odds { get; init; }

    /// <summary>The free model, where the data chose its orders.</summary>
    public ArmaForm? Chosen { get; init; }

    public static Comparison Nested(ArmaEstimate narrow, ArmaEstimate wide, int freedom, int observations)
    {
        var ratio = Math.Max(0, 2 * (wide.Search.Value - narrow.Search.Value));
        return new(ratio) { Freedom = freedom, Odds = Math.Exp(((freedom * Math.Log(observations)) - ratio) / 2) };
    }
}

/// <summary>
/// Fits models of one variable freely, and compares them with what a system implies (Zellner and Palm 1974, sections 4.2 and 5). A
/// comparison is null where it cannot be made: with too few observations, an explosive root, or no error.
/// </summary>
/// <param name="values">The variable, without gaps.</param>
/// <param name="exogenous">The exogenous variables in the same periods.</param>
/// <param name="season">The length of the seasonal cycle.</param>
/// <param name="cancellation">Checked at every step.</param>
internal sealed class Comparisons(double[] values, IReadOnlyList<double[]> exogenous, int season, CancellationToken cancellation)
{
    // Longer ARMA models have too many maxima for a free fit to mean much.
    private const int MostTerms = 12;
    private const int ObservationsATerm = 4;
    private const int FewestForArima = 40;

    private readonly SearchOptions options = new() { Tolerance = ArimaLikelihood.RoughTolerance, MaxIterations = 60, Cancellation = cancellation };

    /// <summary>The implied lags against one more of the variable and of each exogenous variable, and any current value that is left out.</summary>
    public Comparison? TransferLags(TransferFunction implied)
    {
        var (ma, _) = implied.Error;
        var first = implied.Inputs.Append(implied.Ar).Max(weights => weights.Degree) + 1;
        if (TransferRegression(implied, lags => lags.SelectMany(lag => new[] { lag, lag + 1 }).Append(0).Distinct(), first, ma) is not { } wide
            || TransferRegression(implied, lags => lags, first, ma) is not { } narrow || wide.Rank == narrow.Rank)
        {
            return null;
        }

        var restricted = FitError(narrow, ma);
        var free = wide.Maximise(restricted.Form, [restricted.Search.Point], options);
        return Comparison.Nested(restricted, free, wide.Rank - narrow.Rank, wide.Count);
    }

    /// <summary>The implied transfer function against one with the same lags and free coefficients.</summary>
    public Comparison? TransferCoefficients(TransferFunction implied)
    {
        var (ma, _) = implied.Error;
        var first = implied.Inputs.Append(implied.Ar).Max(weights => weights.Degree);
        if (TransferRegression(implied, lags => lags, first, ma) is not { } free)
        {
            return null;
        }

        var errors = implied.Ar.Filter(values)[^free.Count..];
        foreach (var (weights, series) in implied.Inputs.Zip(exogenous))
        {
            errors = [.. errors.Zip(weights.Filter(series)[^free.Count..], (error, effect) => error - effect)];
        }

        var fixedFit = new ArimaLikelihood(errors, [Regressor.Intercept(errors.Length)], LagPolynomial.One).At(LagPolynomial.One, ma);
        return fixedFit is null ? null : new(2 * (FitError(free, ma).Search.Value - fixedFit.LogLikelihood));
    }

    /// <summary>The implied orders against two more AR terms. Adding to both sides would leave a pair of roots undetermined.</summary>
    public Comparison? FinalOrders(FinalEquation implied, IReadOnlyList<ExogenousProcess> processes)
    {
        const int Further = 2;
        var (form, wider) = (new ArmaForm(implied.Ar.Degree, implied.Ma.Degree), new ArmaForm(implied.Ar.Degree + Further, implied.Ma.Degree));
        if (form.Count > MostTerms || Stationary(implied, processes) is not { } likelihood || likelihood.Count < ObservationsATerm * (wider.Count + 1))
        {
            return null;
        }

        var start = form.Free([.. (-1 * implied.Ar).Coefficients[1..], .. implied.Ma.Coefficients[1..]]);
        var restricted = likelihood.Maximise(form, [start], options);
        var free = likelihood.Maximise(wider, [wider.Adopt(form, restricted.Search.Point)], options);
        return Comparison.Nested(restricted, free, Further, likelihood.Count);
    }

    /// <summary>The implied final equation against the small ARMA model that the variable's own data choose.</summary>
    public Comparison? Encompassing(FinalEquation implied, IReadOnlyList<ExogenousProcess> processes)
    {
        if (Stationary(implied, processes) is not { } likelihood || likelihood.At(implied.Ar, implied.Ma) is not { } fixedFit)
        {
            return null;
        }

        var seasonal = season is > 1 and <= 12 ? 1 : 0;
        var (_, free) = new OrderSearch([likelihood], default, new(3, 2, seasonal, seasonal, season), InformationCriterion.Bic, cancellation).Run();
        return new(2 * (free.Search.Value - fixedFit.LogLikelihood)) { Chosen = free.Form };
    }

    // Deterministic exogenous variables stay in a final equation as regressors.
    private ArimaLikelihood? Stationary(FinalEquation implied, IReadOnlyList<ExogenousProcess> processes)
    {
        var differenced = implied.Differences.Filter(values);
        if (differenced.Length < FewestForArima || Autocovariances.OfArma(implied.Ar, LagPolynomial.One, 0) is null)
        {
            return null;
        }

        var deterministic = exogenous.Where((_, index) => processes[index].Variance == 0)
            .Select(series => new Regressor("", implied.Differences.Filter(series)));
        return new ArimaLikelihood(differenced, [Regressor.Intercept(differenced.Length), .. deterministic], LagPolynomial.One) is { IsExact: false } likelihood
            ? likelihood
            : null;
    }

    private ArimaLikelihood? TransferRegression(TransferFunction implied, Func<IEnumerable<int>, IEnumerable<int>> choose, int first, LagPolynomial ma)
    {
        List<(double[] Series, int Lag)> terms =
        [
            .. choose(implied.Ar.Lags).Where(lag => lag > 0).Select(lag => (values, lag)),
            .. implied.Inputs.Zip(exogenous).SelectMany(input => choose(input.First.Lags).Select(lag => (input.Second, lag))),
        ];
        if (implied.Noise.All(noise => noise.IsZero) || ma.Degree > MostTerms || values.Length - first < ObservationsATerm * (terms.Count + ma.Degree + 1))
        {
            return null;
        }

        Regressor[] regressors =
            [Regressor.Intercept(values.Length - first), .. terms.Select(term => new Regressor("", term.Series[(first - term.Lag)..^term.Lag]))];
        return new ArimaLikelihood(values[first..], regressors, LagPolynomial.One) is { IsExact: false } likelihood ? likelihood : null;
    }

    private ArmaEstimate FitError(ArimaLikelihood likelihood, LagPolynomial ma) =>
        likelihood.Maximise(new(0, ma.Degree), [new ArmaForm(0, ma.Degree).Free([.. ma.Coefficients[1..]])], options);
}
