using Almanac.Models.Arima;
using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>
/// The posterior mean under Litterman's (1986) prior, equation by equation. Lag l of series j in equation i has the standard deviation
/// tightness / l^decay, times cross × σi / σj for another series, where σ is a series' error in its own autoregression. Intercepts are free.
/// </summary>
internal static class MinnesotaVar
{
    private const int Fewest = 10;

    // From almost the prior mean to almost least squares, in steps of 10%.
    private static readonly double[] Candidates = [.. Enumerable.Range(0, 66).Select(step => 0.01 * Math.Pow(1.1, step))];

    public static VarEstimate Fit(VarData data, int lags, bool intercept, MinnesotaPrior prior, CancellationToken cancellation, double[]? ownLags = null)
    {
        var rows = data.Rows(lags, lags + Fewest);
        var (targets, regressors) = (data.Targets(rows), data.Lags(rows, lags));
        ownLags ??= [.. targets.Select(values => prior.OwnLag ?? Math.Min(1, DifferencingChoice.For(values, null, 0, 1).Regular))];
        var scales = targets.Select((target, series) => Scale(target, [.. regressors.Where((_, column) => column % data.Size == series)])).ToArray();
        var design = new Design(Matrix<double>.Build.DenseOfColumnArrays(regressors.Select(regressor => regressor.Values)), intercept);
        var equations = targets.Select((target, series) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var spread = Vector<double>.Build.Dense(regressors.Length, column =>
                (column % data.Size == series ? 1 : prior.Cross) / scales[column % data.Size] / Math.Pow((column / data.Size) + 1, prior.Decay));
            return new Equation(design, target, Vector<double>.Build.Dense(regressors.Length, column => column == series ? ownLags[series] : 0), spread);
        }).ToList();

        var tightness = prior.Tightness ?? Candidates.MaxBy(candidate => equations.Sum(equation => equation.LogEvidence(candidate)));
        var posteriors = equations.ConvertAll(equation => equation.Posterior(tightness));
        double[][] residuals = [.. posteriors.Select(posterior => posterior.Residuals)];
        var covariance = ErrorCovariance.Of(residuals, series => rows.Length - posteriors[series].Effective);
        return new(
            DynamicSystem.Varma(
                VarEstimate.Matrices([.. posteriors.Select(one => one.Slopes)], lags), [], [.. posteriors.Select(one => one.Intercept)], covariance),
            VarEstimate.Closed(
                residuals, (int)Math.Round(posteriors.Sum(one => one.Effective)), $"VAR({lags}) with a Minnesota prior of tightness {tightness:G3}"),
            () => new()
            {
                Parameters =
                [
                    new(Panel.NoUnit, "tightness", tightness),
                    .. data.Names.SelectMany((name, series) =>
                        Rows(name, intercept, regressors, posteriors[series], equations[series].Spreads(tightness), covariance[series, series])),
                    .. ErrorCovariance.Rows(Panel.NoUnit, data.Names, covariance, rows.Length),
                ],
                Residuals = VarEstimate.ResidualRows(data.Names, residuals, 0),
            },
            other => Fit(other, lags, intercept, prior with { Tightness = tightness }, cancellation, ownLags).System);
    }

    private static IEnumerable<Parameter> Rows(string name, bool intercept, Regressor[] regressors, Posterior posterior, double[] spreads, double variance) =>
        regressors.Select((regressor, column) =>
            new Parameter(Panel.NoUnit, $"{name}.{regressor.Name}", posterior.Slopes[column], spreads[column] * Math.Sqrt(variance)))
            .Prepend(new(Panel.NoUnit, $"{name}.intercept", posterior.Intercept)).Skip(intercept ? 0 : 1);

    private static double Scale(double[] target, Regressor[] ownLags)
    {
        var fit = LeastSquares.Fit(target, [Regressor.Intercept(target.Length), .. ownLags]);
        return fit.SumOfSquares > 1e-20 * target.Sum(value => value * value)
            ? Math.Sqrt(fit.Variance)
            : throw new CollinearityException($"'{ownLags[0].Name}' predicts its series exactly, which leaves the prior no scale; drop that series");
    }

    private sealed record Posterior(double Intercept, double[] Slopes, double[] Residuals, double Effective);

    /// <summary>The lags, centred if there is an intercept, which integrates it out.</summary>
    private sealed class Design
    {
        public Design(Matrix<double> lags, bool intercept)
        {
            (HasIntercept, Means) = (intercept, lags.ColumnSums() * (intercept ? 1.0 / lags.RowCount : 0));
            Centred = lags.MapIndexed((_, column, value) => value - Means[column], Zeros.Include);
            Gram = Centred.TransposeThisAndMultiply(Centred);
        }

        public bool HasIntercept { get; }

        public Vector<double> Means { get; }

        public Matrix<double> Centred { get; }

        public Matrix<double> Gram { get; }
    }

    /// <summary>A ridge regression in the eigenvectors of the scaled lags, where any tightness costs only a sum.</summary>
    private sealed class Equation
    {
        private readonly Design design;
        private readonly double level;
        private readonly Vector<double> mean;
        private readonly Vector<double> surprise;
        private readonly Matrix<double> directions;
        private readonly Vector<double> strengths;
        private readonly Vector<double> moments;

        public Equation(Design design, double[] target, Vector<double> mean, Vector<double> spread)
        {
            (this.design, this.mean, level) = (design, mean, design.HasIntercept ? target.Average() : 0);
            surprise = Vector<double>.Build.Dense(target) - level - (design.Centred * mean);
            var spectrum = design.Gram.MapIndexed((row, column, value) => value * (spread[row] * spread[column])).Evd(Symmetricity.Symmetric);
            directions = spectrum.EigenVectors.MapIndexed((row, _, value) => value * spread[row]);
            strengths = spectrum.EigenValues.Map(value => Math.Max(0, value.Real));
            moments = directions.TransposeThisAndMultiply(design.Centred.TransposeThisAndMultiply(surprise));
        }

        /// <summary>The log marginal likelihood up to a constant, with the error variance integrated out under Jeffreys's prior.</summary>
        public double LogEvidence(double tightness) => -0.5 * (strengths.Sum(strength => double.LogP1(tightness * tightness * strength))
            + ((surprise.Count - (design.HasIntercept ? 1 : 0)) * Math.Log((surprise * surprise) - (moments * Gains(tightness).PointwiseMultiply(moments)))));

        public Posterior Posterior(double tightness)
        {
            var shift = directions * Gains(tightness).PointwiseMultiply(moments);
            var effective = (strengths * Gains(tightness)) + (design.HasIntercept ? 1 : 0);
            return new(level - (design.Means * (mean + shift)), (mean + shift).ToArray(), (surprise - (design.Centred * shift)).ToArray(), effective);
        }

        /// <summary>The slopes' posterior standard deviations, for an error variance of 1.</summary>
        public double[] Spreads(double tightness) => (directions.PointwisePower(2) * Gains(tightness)).PointwiseSqrt().ToArray();

        private Vector<double> Gains(double tightness) => 1 / (strengths + (1 / (tightness * tightness)));
    }
}
