using System.Numerics.Tensors;
using Almanac.Models.Factors;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Tests.Factors;

/// <summary>
/// The joint Gaussian formula by brute force. Every quantity is written out as weights on all shocks since long before the data, on the
/// trends' first values and on the constant 1, by running the model's recursions.
/// </summary>
internal sealed class DenseFactors
{
    private const int BurnIn = 250;

    private readonly RandomModel model;
    private readonly int length, trends, width;
    private readonly double[][][] factors, paths;

    public DenseFactors(RandomModel model, int periods)
    {
        var (structure, point) = (model.Structure, model.Point);
        (this.model, length, trends) = (model, BurnIn + periods, structure.Blocks.Where(block => block.IsTrend).Sum(block => block.Count));
        width = ((structure.FactorCount + structure.Series.Length) * length) + trends + 1;
        factors = [.. structure.Blocks.SelectMany(block => Block(BlockDynamics.Read(block, point)))];
        paths = [.. structure.Series.Select((shape, series) => Series(shape, structure.FactorCount + series))];
    }

    public double[] Factor(int factor, int period) => factors[factor][period];

    public double[] Path(Cell cell) => paths[cell.Series][cell.Period];

    public double[] Value(Cell cell) => Sum(model.Panel.Weights(cell).Select((weight, back) => (weight, paths[cell.Series][cell.Period - back])));

    public Conditional Given(IEnumerable<Cell> cells) => new(this, [.. cells]);

    private double[] Sum(IEnumerable<(double Weight, double[] Vector)> terms)
    {
        var sum = new double[width];
        foreach (var (weight, vector) in terms)
        {
            TensorPrimitives.MultiplyAdd(vector, weight, sum, sum);
        }

        return sum;
    }

    // By period and variable, y(t) = lags × past + (1 + ma(L)) root e(t), from the impulse responses.
    private double[][][] Process(Matrix<double> lags, Matrix<double> ma, Matrix<double> root, int firstShock, int from)
    {
        var size = root.RowCount;
        List<Matrix<double>> pure = [], responses = [];
        for (var step = 0; step < length; step++)
        {
            Matrix<double> Lagged(Matrix<double> sum, Matrix<double> weights) => Enumerable.Range(1, Math.Min(step, weights.ColumnCount / size))
                .Aggregate(sum, (total, lag) => total + (weights.SubMatrix(0, size, (lag - 1) * size, size) * pure[step - lag]));
            pure.Add(Lagged(step == 0 ? root : 0 * root, lags));
            responses.Add(Lagged(pure[step], ma));
        }

        return [.. Enumerable.Range(0, size).Select(row => Enumerable.Range(BurnIn, length - BurnIn).Select(time =>
        {
            var weights = new double[width];
            for (var cell = from * size; cell < (time + 1) * size; cell++)
            {
                weights[((firstShock + (cell % size)) * length) + (cell / size)] = responses[time - (cell / size)].At(row, cell % size);
            }

            return weights;
        }).ToArray())];
    }

    private double[][][] Block(BlockDynamics block)
    {
        var found = Process(block.Lags, block.MovingAverage, block.ShockRoot, block.Shape.First, block.Shape.IsTrend ? BurnIn + 1 : 0);
        for (var factor = 0; block.Shape.IsTrend && factor < block.Shape.Count; factor++)
        {
            foreach (var (period, weights) in found[factor].Index())
            {
                (weights[width - 1 - trends + factor], weights[^1]) = (1, period * block.Drift[factor]);
            }
        }

        return found;
    }

    private double[][] Series(SeriesShape shape, int shock)
    {
        Matrix<double> Polynomial(int offset, int order)
        {
            var coefficients = new double[order];
            Constraints.Autoregression(model.Point.AsSpan(offset, order), coefficients);
            return Matrix<double>.Build.Dense(1, order, coefficients);
        }

        var root = Matrix<double>.Build.Dense(1, 1, Math.Sqrt(shape.Variance(model.Point)));
        var own = Process(Polynomial(shape.ArOffset, shape.Ar), -Polynomial(shape.MaOffset, shape.Ma), root, shock, 0)[0];
        var terms = shape.Blocks.SelectMany(block => Enumerable.Range(0, shape.LagsOn(block) + 1)
            .SelectMany(lag => Enumerable.Range(block.First, block.Count).Select(factor => (factor, lag)))).ToList();
        return [.. own.Select((weights, period) =>
            Sum(terms.Select((term, index) => (model.Point[shape.Offset + index], factors[term.factor][Math.Max(0, period - term.lag)]))
                .Append((1, weights))))];
    }

    private double Covariance(double[] one, double[] other) => TensorPrimitives.Dot<double>(one.AsSpan(..^(trends + 1)), other.AsSpan(..^(trends + 1)));

    /// <summary>Generalised least squares for the trends' first values, as one bordered system.</summary>
    internal sealed class Conditional
    {
        private readonly DenseFactors dense;
        private readonly double[][] rows;
        private readonly Matrix<double> inverse;
        private readonly Vector<double> data;

        public Conditional(DenseFactors dense, Cell[] cells)
        {
            (this.dense, rows) = (dense, Array.ConvertAll(cells, dense.Value));
            var bordered = Matrix<double>.Build.Dense(rows.Length + dense.trends, rows.Length + dense.trends);
            foreach (var (index, row) in rows.Index())
            {
                bordered.SetRow(index, Border(row));
                bordered.SetColumn(index, bordered.Row(index));
            }

            data = Vector<double>.Build.Dense([.. cells.Select((cell, index) => dense.model.Panel[cell] - rows[index][^1]), .. new double[dense.trends]]);
            inverse = bordered.Inverse();
            LogLikelihood = -0.5 * ((rows.Length * Math.Log(2 * Math.PI)) + Math.Log(Math.Abs(bordered.Determinant())) + (data * inverse * data));
        }

        public double LogLikelihood { get; }

        public Vector<double> Weights(double[] quantity) => inverse * Border(quantity);

        public double Mean(double[] quantity) => quantity[^1] + (Weights(quantity) * data);

        public double Covariance(double[] one, double[] other) => dense.Covariance(one, other) - (Weights(one) * Border(other));

        private Vector<double> Border(double[] quantity) =>
            Vector<double>.Build.Dense([.. rows.Select(row => dense.Covariance(row, quantity)), .. quantity[^(dense.trends + 1)..^1]]);
    }
}
