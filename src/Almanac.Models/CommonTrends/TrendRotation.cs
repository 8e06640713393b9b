using Almanac.Series.Settings;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

internal enum RotationKind
{
    /// <summary>The rotation under which each series loads on as few trends as possible.</summary>
    Varimax,

    /// <summary>No rotated trends are reported.</summary>
    None,
}

/// <summary>The orthogonal matrix H of Fernández Macho, Harvey and Stock (1987), equation 6, or a rule that finds it.</summary>
public sealed record TrendRotation
{
    private readonly RotationKind? kind;
    private readonly IReadOnlyList<IReadOnlyList<double>> rows = [];

    private TrendRotation(RotationKind kind) => this.kind = kind;

    private TrendRotation(IReadOnlyList<IReadOnlyList<double>> rows) => this.rows = rows;

    [Form]
    internal static TrendRotation Named(RotationKind kind) => new(kind);

    [Form]
    internal static TrendRotation Given(IReadOnlyList<IReadOnlyList<double>> rows) => new(rows);

    internal IEnumerable<SettingProblem> Check(int trends)
    {
        if (kind is not null)
        {
            yield break;
        }

        if (rows.Count != trends || rows.Any(row => row.Count != trends))
        {
            yield return new("rotation", $"'rotation' needs a row and a column for each of the {trends} trends");
        }
        else if (Matrix<double>.Build.DenseOfRows(rows) is var matrix && !((matrix.TransposeAndMultiply(matrix) - Identity(trends)).InfinityNorm() < 0.02))
        {
            yield return new("rotation", "'rotation' is not orthogonal; give its rows length 1 and put them at right angles");
        }
    }

    /// <summary>H for loadings on trends with unit shocks, or null if none is wanted or it is for another number of trends.</summary>
    internal Matrix<double>? Find(Matrix<double> loadings) => kind switch
    {
        RotationKind.Varimax => Varimax(loadings.NormalizeRows(2)).Transpose(),
        null when rows.Count == loadings.ColumnCount => NearestOrthogonal(Matrix<double>.Build.DenseOfRows(rows)),
        _ => null,
    };

    private static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    private static Matrix<double> NearestOrthogonal(Matrix<double> matrix) => matrix.Svd() is var svd ? svd.U * svd.VT : matrix;

    // Kaiser (1958): turn each pair of columns by its best angle until none moves. Rows have length 1, so units do not matter.
    private static Matrix<double> Varimax(Matrix<double> loadings)
    {
        var rotation = Identity(loadings.ColumnCount);
        var pairs = Enumerable.Range(0, loadings.ColumnCount).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second))).ToList();
        for (var (sweep, moved) = (0, true); sweep < 200 && moved; sweep++)
        {
            moved = false;
            foreach (var (first, second) in pairs)
            {
                var squares = (loadings * rotation).EnumerateRows()
                    .Select(row => new System.Numerics.Complex(row[first], row[second])).Select(z => z * z).ToList();
                var mean = squares.Aggregate((a, b) => a + b) / squares.Count;
                var angle = squares.Select(z => (z - mean) * (z - mean)).Aggregate((a, b) => a + b).Phase / 4;
                var turn = Identity(loadings.ColumnCount);
                (turn[second, first], turn[first, first]) = Math.SinCos(angle);
                (turn[first, second], turn[second, second]) = (-turn[second, first], turn[first, first]);
                rotation *= turn;
                moved |= Math.Abs(angle) > 1e-12;
            }
        }

        var sums = (loadings * rotation).ColumnSums();
        return rotation.MapIndexed((_, column, entry) => sums[column] < 0 ? -entry : entry);
    }
}
