using Almanac.Numerics.Sparse;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Tests.Sparse;

public sealed class FrontalMatrixTests
{
    [Fact]
    public void Agrees_with_dense_algebra_in_any_order_and_with_a_constraint() => Gen.Select(Gen.Int[2, 40], Gen.Int).ForAll(60, (size, seed) =>
    {
        var (random, sparsity) = (new Random(seed), new Sparsity());
        var dense = Matrix<double>.Build.Dense(size + 1, size + 1);
        for (var unknown = 0; unknown < size; unknown++)
        {
            dense[sparsity.Add(random.Next(size)), unknown] = 1;
        }

        for (var equation = 0; equation < size; equation++)
        {
            int[] members = [.. Enumerable.Range(0, 3).Select(_ => random.Next(size))];
            var weights = Vector<double>.Build.Dense(size + 1, unknown => members.Contains(unknown) ? random.NextDouble() - 0.5 : 0);
            dense += weights.OuterProduct(weights);
            sparsity.Couple(members);
        }

        sparsity.Couple([0, 1, sparsity.Add(size)]);
        (dense[size, 0], dense[0, size], dense[size, 1], dense[1, size]) = (1, 1, 2, 2);
        var matrix = new FrontalMatrix(sparsity);
        var cells = dense.EnumerateIndexed().Where(cell => cell.Item3 != 0).ToList();
        cells.ForEach(cell => matrix.Entries[matrix.Slot(cell.Item1, cell.Item2)] = cell.Item3);
        var right = Vector<double>.Build.Dense(size + 1, _ => random.NextDouble());
        var (solution, inverse) = (right.ToArray(), dense.Inverse());

        Assert.True(matrix.Factorise(constraints: 1));
        matrix.Solve(solution);
        matrix.Invert();

        Assert.Equal(Math.Log(-dense.Determinant()), matrix.LogDeterminant, 1e-10);
        Assert.Equal(inverse * right, solution, (one, other) => Math.Abs(one - other) < 1e-10);
        Assert.All(cells, cell => Assert.Equal(inverse[cell.Item1, cell.Item2], matrix.Inverse[matrix.Slot(cell.Item1, cell.Item2)], 1e-10));
    });

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_precision_that_is_not_positive_is_refused(double precision)
    {
        var sparsity = new Sparsity();
        var only = sparsity.Add(0);
        var matrix = new FrontalMatrix(sparsity);
        matrix.Entries[matrix.Slot(only, only)] = precision;

        Assert.False(matrix.Factorise(constraints: 0));
    }
}
