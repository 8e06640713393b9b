using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Polynomials;

/// <summary>An immutable matrix of lag polynomials, such as H(L) in H(L) z = F(L) e.</summary>
internal sealed class PolynomialMatrix
{
    // A coefficient this small beside the terms that were added to make it is rounding error.
    private const double Noise = 1e-13;

    private readonly LagPolynomial[] cells;

    public PolynomialMatrix(int rows, int columns, Func<int, int, LagPolynomial> cell) =>
        (Rows, Columns, cells) = (rows, columns, [.. Enumerable.Range(0, rows * columns).Select(index => cell(index / columns, index % columns))]);

    public int Rows { get; }

    public int Columns { get; }

    public int Degree => cells.Select(cell => cell.Degree).DefaultIfEmpty(-1).Max();

    /// <summary>What the determinant's degree cannot exceed.</summary>
    public int DeterminantBound => Math.Min(
        Enumerable.Range(0, Rows).Sum(row => Row(row).Max(cell => cell.Degree)),
        Enumerable.Range(0, Rows).Sum(column => Enumerable.Range(0, Rows).Max(row => this[row, column].Degree)));

    public LagPolynomial this[int row, int column] => cells[(row * Columns) + column];

    /// <summary>C0 + C1 L + ... from its coefficient matrices.</summary>
    public static PolynomialMatrix Of(IReadOnlyList<Matrix<double>> lags) =>
        new(lags[0].RowCount, lags[0].ColumnCount, (row, column) => new([.. lags.Select(lag => lag.At(row, column))]));

    public static PolynomialMatrix operator *(PolynomialMatrix left, PolynomialMatrix right) => new(left.Rows, right.Columns, (row, column) =>
    {
        var terms = Enumerable.Range(0, left.Columns).Select(inner => left[row, inner] * right[inner, column]).ToList();
        return terms.Aggregate(LagPolynomial.Zero, (sum, term) => sum + term).Without(Noise * terms.Sum(term => term.Norm));
    });

    /// <summary>The coefficients of one lag.</summary>
    public Matrix<double> At(int lag) => Matrix<double>.Build.Dense(Rows, Columns, (row, column) => this[row, column][lag]);

    public IReadOnlyList<LagPolynomial> Row(int row) => cells[(row * Columns)..((row + 1) * Columns)];

    /// <summary>
    /// The determinant and the adjugate, whose product with this matrix is the determinant times I. The diagonal must hold no zero.
    /// Both are interpolated from their values round the unit circle, which is stable and takes polynomial time, as cofactors do not.
    /// </summary>
    public (LagPolynomial Determinant, PolynomialMatrix Adjugate) Invert()
    {
        var count = 1 + DeterminantBound;

        // The points are turned by an irrational angle, so that none falls on a unit root, seasonal or not.
        var points = Enumerable.Range(0, count).Select(index => Complex.FromPolarCoordinates(1, 2 * Math.PI * (index + (1 / Math.E)) / count)).ToArray();
        var factors = Array.ConvertAll(points, point => Matrix<Complex>.Build.Dense(Rows, Rows, (row, column) => this[row, column].At(point)).LU());
        var determinants = Array.ConvertAll(factors, factor => factor.Determinant);
        var inverses = Array.ConvertAll(factors, factor => factor.Inverse());
        var powers = Enumerable.Range(0, count)
            .Select(lag => Array.ConvertAll(points, point => Complex.FromPolarCoordinates(1.0 / count, -lag * point.Phase))).ToArray();

        var reaches = Reaches();
        var typical = Enumerable.Range(0, count).OrderBy(index => determinants[index].Magnitude).ElementAt(count / 2);
        var sizes = inverses[typical].Map(value => value.Magnitude);
        var rounding = sizes * Matrix<double>.Build.Dense(Rows, Rows, (row, column) => this[row, column].Norm) * sizes * determinants[typical].Magnitude;
        return (
            Interpolate(determinants, powers, 0),
            new(Rows, Rows, (row, column) => reaches[row][column]
                ? Interpolate([.. determinants.Select((determinant, index) => determinant * inverses[index].At(row, column))], powers, rounding[row, column])
                : LagPolynomial.Zero));
    }

    private static LagPolynomial Interpolate(Complex[] values, Complex[][] powers, double rounding)
    {
        var coefficients = new double[values.Length];
        for (var lag = 0; lag < values.Length; lag++)
        {
            for (var index = 0; index < values.Length; index++)
            {
                coefficients[lag] += (values[index] * powers[lag][index]).Real;
            }
        }

        return new LagPolynomial(coefficients).Without(Noise * Math.Max(rounding, coefficients.Sum(Math.Abs)));
    }

    // Warshall's closure: the inverse is exactly zero wherever no chain of non-zero cells leads from the row to the column.
    private bool[][] Reaches()
    {
        var reaches = Enumerable.Range(0, Rows).Select(row => Row(row).Select(cell => !cell.IsZero).ToArray()).ToArray();
        for (var through = 0; through < Rows; through++)
        {
            foreach (var row in reaches.Where(row => row[through]))
            {
                for (var column = 0; column < Rows; column++)
                {
                    row[column] |= reaches[through][column];
                }
            }
        }

        return reaches;
    }
}
