using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>Δy = α β' y(−1) + Γ1 Δy(−1) + ... + c + e, by reduced-rank regression (Johansen 1991; Lütkepohl 2005, section 7.2).</summary>
internal sealed class Johansen
{
    private readonly VarData data;
    private readonly int lags;
    private readonly ErrorCorrection settings;
    private readonly double[][] changes;
    private readonly Regressor[] levels;
    private readonly Regressor[] shortRun;
    private readonly Matrix<double> levelsLeft;
    private readonly Matrix<double> vectors;
    private readonly double[] statistics;

    public Johansen(VarData data, int lags, ErrorCorrection settings)
    {
        (this.data, this.lags, this.settings) = (data, lags, settings);
        var rows = data.Rows(lags, (data.Size * (lags + 1)) + 3);
        var differenced = data.Differenced() with { Names = [.. data.Names.Select(name => $"diff({name})")] };
        Regressor[] Constant(ConstantTerm where) => settings.Constant == where ? [Regressor.Intercept(rows.Length)] : [];
        (changes, levels) = (differenced.Targets(rows), [.. data.Lag(rows, 1), .. Constant(ConstantTerm.Restricted)]);
        shortRun = [.. differenced.Lags(rows, lags - 1), .. Constant(ConstantTerm.Unrestricted)];
        ColumnSpace.Independent([.. shortRun, .. levels, .. differenced.Lag(rows, 0)]);

        // The eigenvalues are the squared canonical correlations of changes and levels, given the short-run terms.
        var space = ColumnSpace.SpannedBy(shortRun);
        levelsLeft = Matrix<double>.Build.DenseOfColumnArrays(levels.Select(level => space.Residuals(level.Values)));
        var (ofChanges, ofLevels) = (Matrix<double>.Build.DenseOfColumnArrays(changes.Select(space.Residuals)).QR(), levelsLeft.QR());
        var canonical = ofLevels.Q.TransposeThisAndMultiply(ofChanges.Q).Svd();
        vectors = ofLevels.R.Solve(canonical.U);
        statistics = [.. canonical.S.Select(correlation => -rows.Length * double.LogP1(-correlation * correlation))];
    }

    /// <summary>The lowest rank that the trace test does not reject.</summary>
    private int TestedRank => Enumerable.Range(0, data.Size).FirstOrDefault(rank => TraceTest(rank).PValue > settings.Level, data.Size);

    public VarEstimate Fit()
    {
        var rank = settings.Rank ?? TestedRank;
        if (rank > data.Size)
        {
            throw new InputException($"the cointegration rank is {rank}, but the model has only {data.Size} series; lower it, or write auto");
        }

        var beta = Normalise(rank);
        var original = Matrix<double>.Build.DenseOfColumnArrays(levels.Select(level => level.Values));
        Regressor[] regressors = [.. Enumerable.Range(0, rank)
            .Select(relation => new Regressor($"adjustment[{relation + 1}]", (original * beta.Column(relation)).ToArray())), .. shortRun];
        var fits = LeastSquaresVar.Regress(changes, regressors);
        double[][] residuals = [.. fits.Select(fit => fit.Residuals)];
        var covariance = ErrorCovariance.Of(residuals, _ => original.RowCount - regressors.Length);
        var alpha = Matrix<double>.Build.Dense(data.Size, rank, (row, column) => fits[row].Coefficients[column]);
        return new(
            InLevels([.. fits.Select(fit => fit.Coefficients)], beta, covariance),
            VarEstimate.Closed(residuals, (data.Size * regressors.Length) + (rank * (levels.Length - rank)), $"VAR({lags}) with cointegration rank {rank}"),
            () => new()
            {
                Parameters =
                [
                    .. Relations(alpha, beta, covariance),
                    .. LeastSquaresVar.Rows(data.Names, regressors, fits),
                    .. ErrorCovariance.Rows(Panel.NoUnit, data.Names, covariance, original.RowCount),
                ],
                Residuals = VarEstimate.ResidualRows(data.Names, residuals, lags - 1),
                Diagnostics = [.. Enumerable.Range(0, data.Size).SelectMany(tested => new[] { TraceTest(tested), LargestTest(tested) })],
                Findings = [Finding(rank)],
            },
            other => new Johansen(other, lags, settings with { Rank = rank }).Fit().System);
    }

    private Diagnostic TraceTest(int rank) => new(Panel.NoUnit, "johansen_trace", $"rank {rank}", statistics[rank..].Sum())
    {
        PValue = RankTest.Trace(statistics[rank..].Sum(), data.Size - rank, settings.Constant),
    };

    private Diagnostic LargestTest(int rank) => new(Panel.NoUnit, "johansen_max_eigenvalue", $"rank {rank}", statistics[rank])
    {
        PValue = RankTest.Largest(statistics[rank], data.Size - rank, settings.Constant),
    };

    private string Finding(int rank) =>
        $"Johansen's trace test, at {100 * settings.Level:G3}%, "
        + $"finds {TestedRank} cointegrating relation{(TestedRank == 1 ? "" : "s")} among the {data.Size} series"
        + (rank == TestedRank ? "." : $"; the model imposes {rank}.");

    // Each relation has weight 1 on its own series and 0 on the other relations' series.
    private Matrix<double> Normalise(int rank)
    {
        var solved = rank == 0 ? vectors : vectors.SubMatrix(0, levels.Length, 0, rank) * vectors.SubMatrix(0, rank, 0, rank).Inverse();
        return Matrix<double>.Build.Dense(levels.Length, rank, (row, column) => row >= rank ? solved[row, column] : row == column ? 1 : 0);
    }

    private DynamicSystem InLevels(double[][] coefficients, Matrix<double> beta, Matrix<double> covariance)
    {
        var (size, rank) = (data.Size, beta.ColumnCount);
        double LongRun(int row, int level) => Enumerable.Range(0, rank).Sum(relation => coefficients[row][relation] * beta[level, relation]);

        // With Γ0 = −(I + α β') and Γp = 0, lag l of the levels has the weights Γl − Γ(l−1).
        Matrix<double>[] gamma =
        [
            Matrix<double>.Build.Dense(size, size, (row, column) => -LongRun(row, column) - (row == column ? 1 : 0)),
            .. VarEstimate.Matrices(coefficients, lags - 1, rank),
            Matrix<double>.Build.Dense(size, size),
        ];
        double[] constant = [.. coefficients.Select((row, series) =>
            settings.Constant switch { ConstantTerm.Unrestricted => row[^1], ConstantTerm.Restricted => LongRun(series, size), _ => 0 })];
        return DynamicSystem.Varma([.. gamma.Skip(1).Zip(gamma, (later, earlier) => later - earlier)], [], constant, covariance);
    }

    // The free weights are mixed normal, with covariance (R'R)⁻¹ ⊗ (α' Σ⁻¹ α)⁻¹ (Lütkepohl 2005, section 7.2.3).
    private IEnumerable<Parameter> Relations(Matrix<double> alpha, Matrix<double> beta, Matrix<double> covariance)
    {
        var rank = beta.ColumnCount;
        if (rank == 0)
        {
            return [];
        }

        var across = alpha.TransposeThisAndMultiply(covariance.Solve(alpha)).Inverse();
        var along = ColumnSpace.SpannedBy(levelsLeft.ToColumnArrays().Skip(rank).Select(column => new Regressor("", column))).InverseGram();
        return from relation in Enumerable.Range(0, rank)
               from level in Enumerable.Range(0, levels.Length)
               let error = level < rank ? (double?)null : Math.Sqrt(along[level - rank, level - rank] * across[relation, relation])
               select new Parameter(
                   Panel.NoUnit, $"cointegration.{relation + 1}.{data.Names.ElementAtOrDefault(level) ?? "intercept"}", beta[level, relation], error);
    }
}
