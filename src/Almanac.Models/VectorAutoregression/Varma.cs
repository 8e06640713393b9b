using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>
/// A VARMA model by exact maximum likelihood, with any pattern of missing values. The search runs on series that are centred and turned
/// so that their errors are about uncorrelated with variance 1, which makes every parameter about equally sensitive.
/// </summary>
internal sealed class Varma
{
    private readonly VarData data;
    private readonly int size;
    private readonly int lags;
    private readonly int maLags;
    private readonly bool intercept;
    private readonly Vector<double> centre;
    private readonly Matrix<double> turn;
    private readonly VarData turned;
    private readonly double[] observations;
    private readonly StateSpaceModel model;
    private readonly double[] loadings;

    public Varma(VarData data, int lags, int maLags, bool intercept)
    {
        (this.data, size, this.lags, this.maLags, this.intercept) = (data, data.Size, lags, maLags, intercept);
        var rows = data.Rows(lags + maLags, 2 * ((size * (lags + maLags + 1)) + 1));
        ColumnSpace.Independent([Regressor.Intercept(rows.Length), .. data.Lag(rows, 0)]);
        centre = Vector<double>.Build.Dense([.. data.Targets(rows).Select(values => intercept ? values.Average() : 0)]);
        turn = ErrorCovariance.Root(LeastSquaresVar.Fit(data, lags + maLags, intercept).System.Covariance);
        var centred = Matrix<double>.Build.Dense(size, data.Included.Length, (series, row) => data.Columns[series][row] - centre[series]);
        turned = data with { Columns = (turn.Inverse() * centred).ToRowArrays() };

        var first = Array.IndexOf(data.Included, true);
        observations = VarStates.Interleave(
            [.. data.Columns.Select(column => column.Zip(data.Included, (value, included) => included ? value : double.NaN).ToArray())],
            first, data.Included.Length - first);
        var states = size * Math.Max(lags, maLags + 1);
        StateLimit.Check(states, data.Included.Length);
        StateLimit.CheckParameters(Coefficients + Constraints.Triangle(size) + (intercept ? size : 0));
        (model, loadings) = (new(size, states), new double[states * size]);
        VarStates.Shift(model, size, states);
        turn.MapIndexedInplace((row, column, weight) => model.Design[row, column] = weight);
    }

    // A point holds the AR and then the MA matrices row by row, the shocks' Cholesky factor, and the means.
    private int Coefficients => (lags + maLags) * size * size;

    public VarEstimate Fit(CancellationToken cancellation)
    {
        var likelihood = new StateSpaceLikelihood(model, observations, Fill);
        double[][] starts = [Start(twoStep: true), Start(twoStep: false)];
        var periods = (double)observations.Length / size;
        var options = new SearchOptions { Tolerance = 1e-6, Curvature = [.. starts[0].Select(_ => periods)], Cancellation = cancellation };
        var maximum = Maximiser.Maximise(likelihood, starts, options);
        if (maximum.Status == SearchStatus.Infeasible)
        {
            throw new ArithmeticException("the likelihood exists at none of the starts; for series with trends add 'differences: 1'");
        }

        var point = Invertible(maximum.Point);
        var system = SystemAt(point);
        var fit = new Fit(Panel.NoUnit, maximum.Status == SearchStatus.Converged ? FitStatus.Converged : FitStatus.IterationLimit)
        {
            Iterations = maximum.Iterations,
            LogLikelihood = maximum.Value,
            ParameterCount = point.Length,
            Observations = observations.Chunk(size).Count(period => period.Any(double.IsFinite)),
            Message = $"VARMA({lags},{maLags})",
        };

        // Estimating it again on every simulated sample would take minutes. Keeping it makes the checks slower to reject.
        return new(system, fit, () => Details(likelihood, point, cancellation), _ => system);
    }

    private void Fill(ReadOnlySpan<double> point, StateSpaceModel target)
    {
        var root = point[Coefficients..];
        for (var state = 0; state < target.States; state++)
        {
            var (block, row) = Math.DivRem(state, size);
            for (var column = 0; column < size; column++)
            {
                target.Transition[state, column] = block < lags ? point[(state * size) + column] : 0;
                var loading = block == 0 && column <= row ? root[Constraints.Triangle(row) + column] : 0;
                for (var inner = column; inner < size && block >= 1 && block <= maLags; inner++)
                {
                    loading += point[((((lags + block - 1) * size) + row) * size) + inner] * root[Constraints.Triangle(inner) + column];
                }

                loadings[(state * size) + column] = loading;
            }

            for (var other = 0; other <= state; other++)
            {
                target.Shocks[state, other] = target.Shocks[other, state] = Vectors.Dot(
                    loadings.AsSpan(state * size, size), loadings.AsSpan(other * size, size));
            }
        }

        for (var series = 0; series < size && intercept; series++)
        {
            target.Intercept[series, 0] = centre[series] + Vectors.Dot(target.Design.Row(0, series)[..size], point[^size..]);
        }
    }

    // Hannan and Rissanen's regression on the lagged errors of a longer VAR, or else a VAR without MA terms.
    private double[] Start(bool twoStep)
    {
        var reach = lags + maLags;
        while (reach < (2 * (lags + maLags)) + 2 && turned.Rows(reach + 1).Length > 4 * size * (reach + 1))
        {
            reach++;
        }

        var rows = turned.Rows(reach);
        var (targets, longer) = (turned.Targets(rows), ColumnSpace.SpannedBy(turned.Lags(rows, reach)));
        var errors = Array.ConvertAll(targets, longer.Residuals);
        var lagged = Enumerable.Range(1, twoStep ? maLags : 0)
            .SelectMany(lag => errors.Select(error => new Regressor("errors", [.. new double[lag], .. error[..^lag]])));
        var fits = LeastSquaresVar.Regress(targets, [.. turned.Lags(rows, lags), .. lagged]);
        double[][] weights = [.. fits.Select(fit => (double[])[.. fit.Coefficients, .. new double[twoStep ? 0 : maLags * size]])];
        var covariance = ErrorCovariance.Of([.. fits.Select(fit => fit.Residuals)], _ => rows.Length);
        return Pack(Stable(VarEstimate.Matrices(weights, lags), 1),
            Stable(VarEstimate.Matrices(weights, maLags, lags * size), -1), covariance, new double[intercept ? size : 0]);
    }

    private static Matrix<double>[] Stable(Matrix<double>[] matrices, int sign)
    {
        var shrinkage = Math.Min(1, 0.99 / LagPolynomial.InverseRoots([.. matrices.Select(matrix => sign * matrix)]).FirstOrDefault().Magnitude);
        return [.. matrices.Select((matrix, lag) => matrix * Math.Pow(shrinkage, lag + 1))];
    }

    private double[] Pack(Matrix<double>[] ar, Matrix<double>[] ma, Matrix<double> covariance, double[] means) =>
        [.. ar.Concat(ma).SelectMany(matrix => matrix.ToRowMajorArray()), .. Constraints.FreeCovariance(covariance.ToRowMajorArray(), size), .. means];

    private (Matrix<double>[] Ar, Matrix<double>[] Ma, Matrix<double> Covariance, double[] Means) Unpack(double[] point)
    {
        Matrix<double>[] matrices = [.. point[..Coefficients].Chunk(size * size).Select(cells => Matrix<double>.Build.DenseOfRowMajor(size, size, cells))];
        var covariance = new double[size * size];
        Constraints.Covariance(point.AsSpan(Coefficients), size, covariance);
        return (matrices[..lags], matrices[lags..], Matrix<double>.Build.Dense(size, size, covariance), intercept ? point[^size..] : []);
    }

    // The likelihood cannot tell an MA root from its reciprocal, so the search is free to cross the unit circle, where maxima often lie.
    private double[] Invertible(double[] point)
    {
        var (ar, ma, covariance, means) = Unpack(point);
        (ma, covariance) = VectorMovingAverage.Invertible(ma, covariance);
        return Pack(ar, ma, covariance, means);
    }

    private DynamicSystem SystemAt(double[] point)
    {
        var (ar, ma, covariance, means) = Unpack(point);
        var back = turn.Inverse();
        ar = Array.ConvertAll(ar, matrix => turn * matrix * back);
        var mean = intercept ? centre + (turn * Vector<double>.Build.Dense(means)) : centre;
        var constant = ar.Aggregate(mean, (rest, matrix) => rest - (matrix * mean));
        ma = Array.ConvertAll(ma, matrix => turn * matrix * back);
        return DynamicSystem.Varma(ar, ma, constant.ToArray(), (turn * covariance).TransposeAndMultiply(turn));
    }

    private ModelResult Details(StateSpaceLikelihood likelihood, double[] point, CancellationToken cancellation)
    {
        var errors = StandardErrors.Of(likelihood, point, moved => [.. Report(moved).Select(row => row.Estimate)], cancellation);
        var record = new FilterRecord(observations.Length / size, size, model.States);
        Fill(point, model);
        new KalmanFilter(model).LogLikelihood(observations, 0, record);
        return new()
        {
            Parameters = [.. Report(point).Zip(errors, (row, error) => row with { StdError = error })],
            Residuals = VarEstimate.ResidualRows(
                data.Names, data.Names.Select((_, series) => record.StandardisedErrors(series).Where(double.IsFinite).ToArray()), lags + maLags),
        };
    }

    private IEnumerable<Parameter> Report(double[] point)
    {
        var (system, names) = (SystemAt(point), data.Names);
        IEnumerable<Parameter> Terms(int row, string infix, PolynomialMatrix weights, int count, int sign) => Enumerable.Range(1, count).SelectMany(lag =>
            names.Select((other, column) => new Parameter(Panel.NoUnit, $"{names[row]}.{infix}{other}[{lag}]", sign * weights[row, column][lag])));
        return names.SelectMany((name, row) => Terms(row, "", system.Own, lags, -1).Concat(Terms(row, "ma.", system.Noise, maLags, 1))
                .Prepend(new(Panel.NoUnit, $"{name}.intercept", system.Constant[row])).Skip(intercept ? 0 : 1))
            .Concat(ErrorCovariance.Rows(Panel.NoUnit, names, system.Covariance, 1));
    }
}
