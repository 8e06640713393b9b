using Almanac.Models.Arima;
using Almanac.Models.Dynamics;
using Almanac.Numerics.Polynomials;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Dynamics.Samples;

namespace Almanac.Models.Tests.Dynamics;

public sealed class FinalEquationTests
{
    private const int Season = 4;
    private const int Weights = 700;

    // The system's side uses no determinant and no factorisation: it solves the equations period by period for each shock's effects.
    [Fact]
    public void A_final_equation_has_the_autocovariances_of_its_system() => Gen.Int.ForAll(80, seed =>
    {
        var random = new Random(seed);
        var (system, processes) = RandomSystem(random);
        var derive = TransferFunction.Of(system, Season);
        var effects = Effects(system, processes);
        for (var variable = 0; variable < system.Size; variable++)
        {
            var final = FinalEquation.Of(derive(variable), processes, Season)!;
            var stationary = effects.Select(shock => (final.Differences * new LagPolynomial(shock[variable])).Over(LagPolynomial.One, Weights)).ToList();
            var expected = Enumerable.Range(0, 13).Select(lag => stationary.Sum(weights => weights.Zip(weights.Skip(lag), (a, b) => a * b).Sum())).ToArray();

            Near(expected, Autocovariances.OfArma(final.Ar, final.Ma, 12)!.Select(value => value * final.Variance), 1e-5 * expected[0]);
        }
    });

    [Fact]
    public void A_variable_that_nothing_feeds_back_on_keeps_its_own_short_equation()
    {
        var system = DynamicSystem.Varma([Square(0.5, 0, 0.3, 0.8)], [], [0, 0], Square(2, 0.5, 0.5, 1));
        var derive = TransferFunction.Of(system, 1);
        var (first, second) = (FinalEquation.Of(derive(0), [], 1)!, FinalEquation.Of(derive(1), [], 1)!);

        Assert.Equal(("1 - 0.5 L", "1"), (first.Ar.ToString(), first.Ma.ToString()));
        Assert.Equal(2, first.Variance, 1e-12);
        Assert.Equal("ARIMA(2,0,1)", second.Name);
    }

    [Fact]
    public void Shared_and_seasonal_unit_roots_of_exogenous_variables_appear_once()
    {
        var system = new DynamicSystem(
            new(1, 1, (_, _) => new(1, -0.5)), [0], new(1, 2, (_, _) => LagPolynomial.One), new(1, 1, (_, _) => LagPolynomial.One), Square(1));
        ExogenousProcess[] processes =
            [new(LagPolynomial.One, new(1, 0, Season), LagPolynomial.One, 1), new(LagPolynomial.One, new(0, 1, Season), LagPolynomial.One, 1)];
        var final = FinalEquation.Of(TransferFunction.Of(system, Season)(0), processes, Season)!;

        Assert.Equal("1 - L^4", final.Differences.ToString());
        Assert.Equal("ARIMA(1,1,4) with the seasonal unit roots of 1 + L + L^2 + L^3", final.Name);
    }

    // Maravall and Mathis (1994), section 5: the printed VAR of six French series, and the orders and roots of tables 12.7 and 12.8.
    [Fact]
    public void The_french_var_has_its_published_orders_and_largest_roots()
    {
        static LagPolynomial Terms(params (int Lag, double Weight)[] terms) =>
            terms.Aggregate(LagPolynomial.Zero, (sum, term) => sum + LagPolynomial.Term(term.Weight, term.Lag));
        var cells = new Dictionary<int, LagPolynomial>
        {
            [11] = Terms((0, 1), (4, -0.202)),
            [13] = Terms((1, -1.08), (4, -0.987)),
            [16] = Terms((2, 0.548)),
            [21] = Terms((8, -0.055)),
            [22] = Terms((0, 1)),
            [24] = Terms((7, -0.065)),
            [33] = Terms((0, 1), (1, -0.137), (2, -0.299), (5, -0.303)),
            [34] = Terms((2, -0.058)),
            [44] = Terms((0, 1), (1, -0.34)),
            [45] = Terms((1, 0.3)),
            [52] = Terms((1, 0.964)),
            [54] = Terms((1, -0.192)),
            [55] = Terms((0, 1), (4, 0.4)),
            [61] = Terms((1, -0.097), (2, 0.15)),
            [62] = Terms((1, -0.73)),
            [66] = Terms((0, 1), (1, 0.18), (4, -0.35)),
        };
        var (determinant, _) = new PolynomialMatrix(6, 6, (row, column) => cells.GetValueOrDefault((10 * row) + column + 11, LagPolynomial.Zero)).Invert();

        Assert.Equal(22, determinant.Degree);
        Near([0.92, 0.91], determinant.InverseRoots().Take(2).Select(root => root.Magnitude), 0.02);
    }

    private static Matrix<double> Square(params double[] cells) =>
        Matrix<double>.Build.DenseOfRowMajor((int)Math.Sqrt(cells.Length), (int)Math.Sqrt(cells.Length), cells);

    // Sparse, so that factors cancel; with identities, seasonal lags, MA errors and integrated exogenous variables.
    private static (DynamicSystem System, ExogenousProcess[] Processes) RandomSystem(Random random)
    {
        LagPolynomial Sparse(double size, params int[] lags) =>
            lags.Where(_ => random.Next(2) == 0).Aggregate(LagPolynomial.Zero, (sum, lag) =>
                sum + LagPolynomial.Term(size * (0.3 + (0.7 * random.NextDouble())) * ((2 * random.Next(2)) - 1), lag));
        var (shocks, identities) = (random.Next(1, 4), random.Next(2));
        var size = shocks + identities;
        ExogenousProcess[] processes = [.. Enumerable.Range(0, random.Next(3)).Select(_ => new ExogenousProcess(
            LagPolynomial.One + Sparse(0.4, 1, Season), new Differencing(random.Next(2), random.Next(4) / 3, Season),
            LagPolynomial.One + Sparse(0.7, 1), 0.5 + random.NextDouble()))];
        var own = new PolynomialMatrix(size, size, (row, column) => row == column ? LagPolynomial.One + Sparse(0.25, 1, Season)
            : row == shocks && column == 0 ? new(-1) : Sparse(0.3 / size, 0, 1));
        var root = Matrix<double>.Build.Dense(shocks, shocks, Noise(random, shocks * shocks));
        var noise = new PolynomialMatrix(size, shocks, (row, column) => row == column ? LagPolynomial.One + Sparse(0.8, 1) : LagPolynomial.Zero);
        return (new(own, new double[size], new(size, processes.Length, (_, _) =>
            Sparse(1, 0, 1, 2)), noise, (root * root.Transpose()) + Matrix<double>.Build.DenseIdentity(shocks)), processes);
    }

    // For each independent shock of variance 1, each variable's response.
    private static List<double[][]> Effects(DynamicSystem system, ExogenousProcess[] processes)
    {
        var loadings = system.Covariance.Cholesky().Factor;
        var pushes = Enumerable.Range(0, loadings.ColumnCount).Select(shock => Enumerable.Range(0, system.Size)
                .Select(row => row < loadings.RowCount ? (loadings[row, shock] * system.Noise[row, row]).Over(LagPolynomial.One, Weights) : new double[Weights])
                    .ToArray())
            .Concat(processes.Select((process, column) => Enumerable.Range(0, system.Size)
                .Select(row => (Math.Sqrt(process.Variance) * system.Driving[row, column] * process.Ma)
                    .Over(process.Ar * process.Differencing.Polynomial, Weights)).ToArray()));
        Matrix<double>[] lags = [.. Enumerable.Range(0, system.Own.Degree + 1).Select(system.Own.At)];
        var inverse = lags[0].Inverse();
        return [.. pushes.Select(push =>
        {
            List<Vector<double>> path = [];
            for (var period = 0; period < Weights; period++)
            {
                var now = Vector<double>.Build.Dense(system.Size, row => push[row][period]);
                path.Add(inverse * Enumerable.Range(1, Math.Min(period, lags.Length - 1))
                    .Aggregate(now, (rest, lag) => rest - (lags[lag] * path[period - lag])));
            }

            return Matrix<double>.Build.DenseOfColumnVectors(path).ToRowArrays();
        })];
    }
}
