using Almanac.Numerics.Kernels;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Numerics.Tests.Kernels;

public sealed class KernelTests
{
    [Fact]
    public void Every_width_gives_the_plain_loops_result_and_the_same_bits() => Gen.Select(Gen.Int[0, 70], Gen.Int).ForAll(150, (length, seed) =>
    {
        var random = new Random(seed);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(5) == 0 ? 0 : random.NextDouble() - 0.5)];
        var (size, stride) = (Kernel.Padded(length / 2), Kernel.Padded(length / 2) + random.Next(3));
        var data = new Data(Draw(length), Draw(length), Draw(size), Draw(size * stride), stride);
        double[] expected =
        [
            data.Left.Zip(data.Right, (x, y) => x * y).Sum(),
            .. data.Left.Zip(data.Right, (x, y) => x + (0.3 * y)),
            .. data.Matrix.Select((value, cell) => value + (cell % stride < size ? 0.3 * data.Vector[cell / stride] * data.Vector[cell % stride] : 0)),
            .. data.Vector.Select((value, column) => value + (0.3 * data.Vector.Select((weight, row) => weight * data.Matrix[(row * stride) + column]).Sum())),
        ];

        var portable = Results<PortableLanes>(data);

        Assert.Equal(expected, portable, (one, other) => Math.Abs(one - other) < 1e-13);
        Assert.Equal(portable, Results<Lanes256>(data));
        Assert.Equal(portable, Results<Lanes512>(data));
    });

    [Fact]
    public void Shapes_that_would_reach_outside_their_arrays_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.Dot(new double[9], new double[8]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.Add(new double[8], 1, new double[7]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.AddOuter(new double[64], 8, 1, new double[5]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.AddProduct(new double[8], 1, new double[63], 8, new double[8]));
    }

    private static double[] Results<T>(Data data)
        where T : struct, ILanes<T>
    {
        double[] sum = [.. data.Left], outer = [.. data.Matrix], product = [.. data.Vector];
        Kernel.Add<T>(sum, 0.3, data.Right);
        Kernel.AddOuter<T>(outer, data.Stride, 0.3, data.Vector);
        Kernel.AddProduct<T>(product, 0.3, data.Matrix, data.Stride, data.Vector);
        return [Kernel.Dot<T>(data.Left, data.Right), .. sum, .. outer, .. product];
    }

    private sealed record Data(double[] Left, double[] Right, double[] Vector, double[] Matrix, int Stride);
}
