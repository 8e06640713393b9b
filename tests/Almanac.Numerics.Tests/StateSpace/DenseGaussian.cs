using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Tests.StateSpace;

/// <summary>
/// The textbook answer, with no recursion: all states and observations as one normal vector, conditioned on what was observed.
/// Diffuse states are coefficients with a flat prior, estimated by generalised least squares.
/// </summary>
internal sealed class DenseGaussian
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;
    private readonly StateSpaceModel model;
    private readonly int periods;

    public DenseGaussian(StateSpaceModel model, double[] data)
    {
        (this.model, periods) = (model, data.Length / model.Series);
        var (mean, covariance, diffuse) = Prior();
        var seen = Enumerable.Range(0, data.Length).Where(cell => !double.IsNaN(data[cell])).ToArray();
        var pick = Build.Dense(seen.Length, mean.RowCount, (row, column) => column == (periods * model.States) + seen[row] ? 1 : 0);
        var variance = pick * covariance * pick.Transpose();
        var precision = variance.Inverse();
        var errors = Build.Dense(seen.Length, 1, (row, _) => data[seen[row]]) - (pick * mean);
        var gain = covariance * pick.Transpose() * precision;
        (Mean, Covariance) = (mean + (gain * errors), covariance - (gain * pick * covariance));
        LogLikelihood = -0.5 * ((seen.Length * Math.Log(2 * Math.PI)) + Math.Log(variance.Determinant()) + (errors.Transpose() * precision * errors)[0, 0]);
        if (diffuse.ColumnCount > 0)
        {
            var regressors = pick * diffuse;
            var information = regressors.Transpose() * precision * regressors;
            IsWellDetermined = information.Svd().S.Minimum() > 1e-2;
            var moment = regressors.Transpose() * precision * errors;
            var rest = diffuse - (gain * regressors);
            Mean += rest * information.Inverse() * moment;
            Covariance += rest * information.Inverse() * rest.Transpose();
            LogLikelihood += 0.5 * ((moment.Transpose() * information.Inverse() * moment)[0, 0] - Math.Log(information.Determinant()));
        }
    }

    public bool IsWellDetermined { get; } = true;

    public double LogLikelihood { get; }

    public Matrix<double> Mean { get; }

    public Matrix<double> Covariance { get; }

    public int State(int period, int state) => (period * model.States) + state;

    public int Cell(int period, int series) => (periods * model.States) + (period * model.Series) + series;

    private static Matrix<double> At(SystemMatrix matrix, int period) => Build.DenseOfRowMajor(matrix.Rows, matrix.Columns, matrix.At(period).ToArray());

    // The model as (I − A) x = constant + independent disturbances.
    private (Matrix<double> Mean, Matrix<double> Covariance, Matrix<double> Diffuse) Prior()
    {
        var size = periods * (model.States + model.Series);
        Matrix<double> links = Build.Dense(size, size), constant = Build.Dense(size, 1), disturbances = Build.Dense(size, size);
        var (firstMean, firstCovariance) = Start();
        for (var period = 0; period < periods; period++)
        {
            var (state, cell) = (State(period, 0), Cell(period, 0));
            if (period > 0)
            {
                links.SetSubMatrix(state, State(period - 1, 0), At(model.Transition, period));
            }

            constant.SetSubMatrix(state, 0, period > 0 ? At(model.Drift, period) : firstMean);
            disturbances.SetSubMatrix(state, state, period > 0 ? At(model.Shocks, period) : firstCovariance);
            links.SetSubMatrix(cell, state, At(model.Design, period));
            constant.SetSubMatrix(cell, 0, At(model.Intercept, period));
            disturbances.SetSubMatrix(
                cell, cell, model.HasCorrelatedNoise ? At(model.Noise, period) : Build.DenseOfDiagonalArray(model.Noise.At(period).ToArray()));
        }

        var solved = (Build.DenseIdentity(size) - links).Inverse();
        var diffuse = Enumerable.Range(0, model.States).Where(state => model.Starts[state] == StateStart.Diffuse).ToArray();
        return (solved * constant, solved * disturbances * solved.Transpose(),
            Build.Dense(size, diffuse.Length, (row, column) => solved[row, diffuse[column]]));
    }

    private (Matrix<double> Mean, Matrix<double> Covariance) Start()
    {
        var size = model.States;
        var stationary = Build.Dense(size, size, (i, j) => i == j && model.Starts[i] == StateStart.Stationary ? 1 : 0);
        var others = Build.DenseIdentity(size) - stationary;
        var transition = stationary * At(model.Transition, 0) * stationary;
        var shocks = Build.Dense(size * size, 1, (stationary * At(model.Shocks, 0) * stationary).ToColumnMajorArray());
        var covariance = (Build.DenseIdentity(size * size) - transition.KroneckerProduct(transition)).Solve(shocks);
        return (
            (Build.DenseIdentity(size) - transition).Solve(stationary * At(model.Drift, 0)) + (others * At(model.InitialMean, 0)),
            Build.Dense(size, size, covariance.ToColumnMajorArray()) + (others * At(model.InitialCovariance, 0) * others));
    }
}
