using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Regression;

/// <summary>
/// Estimators of one structural equation. The instruments include its exogenous regressors, and a regressor counts as
/// endogenous if no instrument has its name. Each throws <see cref="CollinearityException"/> if the equation is not identified.
/// </summary>
internal sealed class KClass
{
    /// <summary>The weight on goodness of fit that Zellner and Chen use.</summary>
    public const double UsualMeloWeight = 0.75;

    private readonly double[] target;
    private readonly IReadOnlyList<Regressor> regressors;
    private readonly ILookup<bool, Regressor> byExogeneity;
    private readonly ColumnSpace instruments;

    public KClass(double[] target, IReadOnlyList<Regressor> regressors, IReadOnlyList<Regressor> instruments)
    {
        (this.target, this.regressors, this.instruments) = (target, regressors, ColumnSpace.SpannedBy(instruments));
        byExogeneity = regressors.ToLookup(regressor => instruments.Any(instrument => instrument.Name == regressor.Name));
        ColumnSpace.Independent(regressors);
        Instrumented(regressors, this.instruments);
    }

    /// <summary>The regressors as the instruments predict them.</summary>
    public static IReadOnlyList<Regressor> Instrumented(IReadOnlyList<Regressor> regressors, ColumnSpace instruments)
    {
        List<Regressor> fitted = [.. regressors.Select(regressor => regressor with { Values = instruments.Fitted(regressor.Values) })];
        var rank = ColumnSpace.SpannedBy(fitted).Rank;
        return rank == regressors.Count
            ? fitted
            : throw new CollinearityException(
                $"the instruments identify only {rank} of the {regressors.Count} coefficients; add instruments that the equation leaves out");
    }

    public RegressionFit TwoStage() => Fit(1, 1);

    /// <summary>Limited-information maximum likelihood: k is the least variance ratio (Anderson and Rubin 1949).</summary>
    public RegressionFit Liml()
    {
        double[][] joint = [target, .. byExogeneity[false].Select(regressor => regressor.Values)];
        var restricted = Unexplained(joint, ColumnSpace.SpannedBy(byExogeneity[true]));
        var free = Unexplained(joint, instruments);

        // The largest root of the inverse problem, which exists even where the instruments explain a regressor exactly.
        var largest = restricted.TransposeThisAndMultiply(restricted).Solve(free.TransposeThisAndMultiply(free)).Evd().EigenValues.Max(root => root.Real);
        return largest > 1e-12 ? Fit(1 / largest, 1 / largest) : throw TooFewObservations("LIML");
    }

    /// <summary>The minimum-expected-loss estimate (Zellner and Chen, in Zellner and Palm 2004, ch. 24, eq. 3.9 and 3.10).</summary>
    /// <param name="weight">The loss function's weight on goodness of fit: 0 gives the original MELO; that chapter uses 0.75.</param>
    /// <param name="normalErrors">Whether to assume normal errors; otherwise the Bayesian method of moments, as that chapter uses.</param>
    public RegressionFit Melo(double weight = 0, bool normalErrors = true)
    {
        var freedom = target.Length - instruments.Rank - (normalErrors ? byExogeneity[false].Count() + 2 : 0);
        var share = freedom > 0 ? (double)instruments.Rank / freedom : throw TooFewObservations("MELO");
        return Fit(1 - share, 1 - share + (weight * share));
    }

    /// <summary>The double k-class estimate (Z'Z − k₁V'V)⁻¹(Z − k₂V)'y, where V holds the first-stage residuals.</summary>
    public RegressionFit Fit(double k1, double k2)
    {
        // Columns of length 1 keep the normal equations well conditioned whatever the regressors' units.
        var z = Matrix<double>.Build.DenseOfColumnArrays(regressors.Select(regressor => regressor.Values));
        var scale = Matrix<double>.Build.DenseOfDiagonalVector(1 / z.ColumnNorms(2));
        z *= scale;
        var v = Unexplained(z.ToColumnArrays(), instruments);
        var inverse = (z.TransposeThisAndMultiply(z) - (k1 * v.TransposeThisAndMultiply(v))).Inverse();
        var coefficients = (scale * (inverse * (z - (k2 * v)).TransposeThisAndMultiply(Vector<double>.Build.Dense(target)))).ToArray();
        return new(coefficients, LeastSquares.Residuals(target, regressors, coefficients), scale * inverse * scale);
    }

    private static Matrix<double> Unexplained(double[][] columns, ColumnSpace space) =>
        Matrix<double>.Build.DenseOfColumnArrays(columns.Select(space.Residuals));

    private CollinearityException TooFewObservations(string method) =>
        new($"{target.Length} observations are too few for {method} with {instruments.Rank} instruments; use fewer instruments or lengthen the sample");
}
