using System.Numerics.Tensors;
using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Arima;

/// <summary>The best regression for given ARMA polynomials. The residuals are one-step errors, scaled to the shock's variance.</summary>
internal sealed record Profile(double LogLikelihood, double Variance, double[] Residuals, double[] Target, IReadOnlyList<Regressor> Regressors);

/// <summary>
/// The exact Gaussian likelihood of a regression with ARIMA errors: that of the differenced data, if none is missing. The regression's
/// coefficients and the variance are concentrated out, so a search runs over the ARMA coefficients alone.
/// </summary>
internal sealed class ArimaLikelihood
{
    /// <summary>A gain in log-likelihood that does not matter when starts or models are compared.</summary>
    public const double RoughTolerance = 3e-3;

    private readonly IReadOnlyList<Regressor> regressors;
    private readonly LagPolynomial differences;
    private readonly double[][] columns;
    private readonly bool hasGaps;
    private FilterRecord? record;
    private int recordedStates;

    /// <param name="values">Consecutive periods, with NaN for one that is missing or left out.</param>
    /// <param name="regressors">For the same periods. They need values only where the series has.</param>
    /// <param name="differences">Applied to both.</param>
    public ArimaLikelihood(double[] values, IReadOnlyList<Regressor> regressors, LagPolynomial differences)
    {
        (this.regressors, this.differences, hasGaps) = (regressors, differences, values.Any(double.IsNaN));
        columns = [.. regressors.Select(regressor => regressor.Values).Prepend(values).Select(column =>
            hasGaps ? [.. column.Zip(values, (cell, value) => double.IsNaN(value) ? value : cell)] : differences.Filter(column))];
        WhiteNoise = At(LagPolynomial.One, LagPolynomial.One)!;
        IsExact = WhiteNoise.Variance <= 1e-22 * values.Where(double.IsFinite).Average(value => value * value);
    }

    /// <summary>The fit without ARMA terms.</summary>
    public Profile WhiteNoise { get; }

    /// <summary>Whether the differences and the regressors leave nothing to explain, as with a time trend.</summary>
    public bool IsExact { get; }

    /// <summary>The number of observations that the differences leave.</summary>
    public int Count => WhiteNoise.Residuals.Length;

    /// <summary>The number of regressors that are not redundant.</summary>
    public int Rank => ColumnSpace.SpannedBy(WhiteNoise.Regressors).Rank;

    /// <summary>Null unless the autoregression is stationary.</summary>
    public Profile? At(LagPolynomial ar, LagPolynomial ma)
    {
        if ((hasGaps ? WhitenRoundGaps(ar, ma) : ArmaFilter.Whiten(ar, ma, columns)) is not var (errors, logDeterminant))
        {
            return null;
        }

        Regressor[] whitened = regressors.Count == 0 ? [] : [.. regressors.Select((regressor, index) => regressor with { Values = errors[index + 1] })];
        var residuals = whitened.Length == 0 ? errors[0] : ColumnSpace.SpannedBy(whitened).Residuals(errors[0]);
        var squares = TensorPrimitives.SumOfSquares<double>(residuals);
        return new(Concentrated(squares, residuals.Length, logDeterminant), squares / residuals.Length, residuals, errors[0], whitened);
    }

    public NumericalObjective Objective(ArmaForm form, bool isRough = false) => new(free =>
    {
        var (ar, ma) = form.Polynomials(form.Constrain(free));
        if (!hasGaps || regressors.Count > 0)
        {
            return At(ar, ma)?.LogLikelihood ?? double.NegativeInfinity;
        }

        // With nothing to regress, the errors need not be kept.
        var filter = new KalmanFilter(ArimaStates.Build(ar, ma, differences, 1));
        return double.IsFinite(filter.LogLikelihood(columns[0]))
            ? Concentrated(filter.SumOfSquares, filter.Count, filter.LogDeterminant)
            : double.NegativeInfinity;
    })
    { IsRough = isRough };

    /// <summary>
    /// A stand-in for comparing starts and orders: the differenced data with zeros in their gaps, which the fast filter can take. It is
    /// this likelihood itself if there are no gaps, or so many that zeros would distort the autocorrelations.
    /// </summary>
    public ArimaLikelihood Rough()
    {
        if (!hasGaps || columns[0].Count(double.IsNaN) > columns[0].Length / 10)
        {
            return this;
        }

        var model = ArimaStates.Build(LagPolynomial.One, LagPolynomial.One, differences, 1);
        double[][] filled =
            [.. columns.Select(column => Errors(new(model), model, column)![differences.Degree..].Select(error => double.IsNaN(error) ? 0 : error).ToArray())];
        return new(filled[0], [.. regressors.Select((regressor, index) => regressor with { Values = filled[index + 1] })], LagPolynomial.One);
    }

    public ArmaEstimate Maximise(ArmaForm form, IEnumerable<double[]> starts, SearchOptions options)
    {
        var scaled = options with { Curvature = [.. Enumerable.Repeat((double)Count, form.Count)] };
        return new(form, Maximiser.Maximise(Objective(form, isRough: options.Tolerance >= RoughTolerance), starts, scaled));
    }

    private static double Concentrated(double squares, int count, double logDeterminant) =>
        -0.5 * ((count * (Math.Log(2 * Math.PI * squares / count) + 1)) + logDeterminant);

    private (double[][] Errors, double LogDeterminant)? WhitenRoundGaps(LagPolynomial ar, LagPolynomial ma)
    {
        var model = ArimaStates.Build(ar, ma, differences, 1);
        var filter = new KalmanFilter(model);
        double[][] errors = [.. columns.Select(column => Errors(filter, model, column))
            .OfType<double[]>().Select(column => Array.FindAll(column, double.IsFinite))];
        return errors.Length == columns.Length ? (errors, filter.LogDeterminant) : null;
    }

    private double[]? Errors(KalmanFilter filter, StateSpaceModel model, double[] column)
    {
        if (record is null || recordedStates != model.States)
        {
            StateLimit.Check(model.States, column.Length);
            (record, recordedStates) = (new(column.Length, 1, model.States), model.States);
        }

        return double.IsFinite(filter.LogLikelihood(column, 0, record)) ? record.StandardisedErrors(0) : null;
    }
}
