using Almanac.Models.Factors.Likelihood;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Outputs;

/// <summary>
/// Any regular mix of a block's factors fits the data equally well (Peña and Poncela 1996, equations 5 and 6). The search leaves the mix
/// free, which speeds it up; this picks the one that meets the restrictions.
/// </summary>
internal static class Identification
{
    public static double[] Apply(FactorStructure structure, double[] point, FactorIdentification restrictions)
    {
        double[] result = [.. point];
        foreach (var block in structure.Blocks)
        {
            var (dynamics, size) = (BlockDynamics.Read(block, point), block.Count);
            var members = Array.FindAll(structure.Series, shape => shape.LoadsOn(block));
            var loadings = Matrix<double>.Build.DenseOfRowArrays(members.Select(shape => point[shape.OffsetOf(block)..][..size])) * dynamics.ShockRoot;
            var (rotation, sizes) = restrictions == FactorIdentification.Triangular ? Triangular(loadings) : Orthonormal(loadings);
            var scales = Matrix<double>.Build.DenseOfDiagonalVector(sizes);
            var mix = dynamics.ShockRoot * rotation * BlockDynamics.InverseOfRoot(scales);
            var unmix = scales * rotation.TransposeThisAndMultiply(BlockDynamics.InverseOfRoot(dynamics.ShockRoot));
            Matrix<double> Mixed(Matrix<double> lags) =>
                lags.ColumnCount == 0 ? lags : unmix * lags * Matrix<double>.Build.DenseIdentity(lags.ColumnCount / size).KroneckerProduct(mix);
            new BlockDynamics(block, Mixed(dynamics.Lags), Mixed(dynamics.MovingAverage), scales, unmix * dynamics.Drift).Write(result);
            foreach (var (rank, shape) in members.Index())
            {
                for (var lag = 0; lag <= shape.LagsOn(block); lag++)
                {
                    var offset = shape.OffsetOf(block) + (lag * size);
                    (Vector<double>.Build.Dense(point[offset..(offset + size)]) * mix).ToArray().CopyTo(result, offset);
                }

                if (restrictions == FactorIdentification.Triangular && rank + 1 < size)
                {
                    result.AsSpan(shape.OffsetOf(block), size)[(rank + 1)..].Clear();
                }
            }
        }

        return result;
    }

    private static (Matrix<double> Rotation, Vector<double> Sizes) Triangular(Matrix<double> loadings)
    {
        var size = loadings.ColumnCount;
        var anchors = loadings.SubMatrix(0, size, 0, size);
        var rotation = anchors.Transpose().QR().Q;
        return (Signed(rotation, (anchors * rotation).Diagonal()), Vector<double>.Build.Dense(size, 1));
    }

    private static (Matrix<double> Rotation, Vector<double> Sizes) Orthonormal(Matrix<double> loadings)
    {
        var spectrum = loadings.TransposeThisAndMultiply(loadings).Svd();
        return (Signed(spectrum.U, (loadings * spectrum.U).ColumnSums()), spectrum.S.Map(square => Math.Sqrt(Math.Max(square, 1e-16)), Zeros.Include));
    }

    private static Matrix<double> Signed(Matrix<double> rotation, Vector<double> signs) =>
        rotation.MapIndexed((_, column, value) => signs[column] < 0 ? -value : value);
}
