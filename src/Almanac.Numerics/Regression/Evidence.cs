using System.Numerics.Tensors;

namespace Almanac.Numerics.Regression;

/// <summary>
/// All that some observations say about coefficients b, in square-root information form: their sum of squares at b is
/// |R b − z|² + <see cref="SumOfSquares"/>, with R upper triangular. Observations arrive one by one through Givens rotations, so
/// recursive, pooled, shrunk, discounted and drifting least squares are all as accurate as a QR factorisation.
/// </summary>
internal sealed class Evidence
{
    private const double Dependent = 1e-10;

    // Size rows of [R z].
    private readonly double[] cells;
    private readonly double[] incoming;
    private double[]? solution;
    private double[]? scratch;

    public Evidence(int size) => (Size, cells, incoming) = (size, new double[size * (size + 1)], new double[size + 1]);

    public int Size { get; }

    /// <summary>The number of observations.</summary>
    public int Count { get; private set; }

    /// <summary>The least sum of squares.</summary>
    public double SumOfSquares { get; private set; }

    // The discounted weights, and their squares, of the observations after the first Size, which alone leave a residual.
    private double Weights { get; set; }

    private double SquaredWeights { get; set; }

    /// <summary>From the (size + 1)² moments of [X y], row by row. A dependent column gets a row of zeros.</summary>
    public static Evidence FromMoments(double[] moments, int size, int count, double? sumOfSquares = null)
    {
        var evidence = new Evidence(size) { Count = count, Weights = Math.Max(0, count - size), SquaredWeights = Math.Max(0, count - size) };
        var left = moments[^1];
        for (var row = 0; row < size; row++)
        {
            var line = evidence.Row(row)[row..];
            moments.AsSpan((row * (size + 1)) + row, line.Length).CopyTo(line);
            var diagonal = line[0];
            for (var above = 0; above < row; above++)
            {
                TensorPrimitives.MultiplyAdd<double>(evidence.Row(above)[row..], -evidence.Row(above)[row], line, line);
            }

            TensorPrimitives.Multiply<double>(line, line[0] > 1e-13 * diagonal ? 1 / Math.Sqrt(line[0]) : 0, line);
            left -= line[^1] * line[^1];
        }

        evidence.SumOfSquares = sumOfSquares ?? Math.Max(0, left);
        return evidence;
    }

    /// <summary>
    /// The expected sum of squares over the error variance, for a fit with that many effective parameters: n − k when nothing is discounted.
    /// </summary>
    public double Divisor(double parameters) => Weights + Math.Min(Count, Size) - parameters;

    /// <summary>The degrees of freedom of that variance estimate, by Satterthwaite's rule where observations are discounted.</summary>
    public double Freedom(double parameters) => (Weights > 0 ? Weights * Weights / SquaredWeights : 0) + Math.Min(Count, Size) - parameters;

    /// <summary>Adds an observation whose error has variance σ² / scale², and returns its recursive residual, which has variance σ².</summary>
    public double Add(ReadOnlySpan<double> regressors, double target, double scale = 1)
    {
        for (var column = 0; column < Size; column++)
        {
            incoming[column] = scale * regressors[column];
        }

        incoming[Size] = scale * target;
        if (++Count > Size)
        {
            Weights++;
            SquaredWeights++;
        }

        return Rotate();
    }

    /// <summary>Adds the penalty precision × (b[column] − mean)², which is no observation.</summary>
    public void AddPrior(int column, double mean, double precision)
    {
        Array.Clear(incoming);
        incoming[column] = Math.Sqrt(precision);
        incoming[Size] = incoming[column] * mean;
        Rotate();
    }

    /// <summary>Multiplies the weight of everything so far.</summary>
    public void Discount(double factor)
    {
        TensorPrimitives.Multiply<double>(cells, Math.Sqrt(factor), cells);
        (SumOfSquares, Weights, SquaredWeights) = (SumOfSquares * factor, Weights * factor, SquaredWeights * factor * factor);
    }

    /// <summary>Lets each coefficient take that many random steps, each with variance σ² × its entry of <paramref name="variances"/>.</summary>
    public void Drift(ReadOnlySpan<double> variances, int steps)
    {
        // R b = z now has errors of covariance I + R Q R' = U U'. With U upper triangular, U⁻¹R is so too.
        var u = scratch ??= new double[Size * Size];
        for (var j = Size - 1; j >= 0; j--)
        {
            for (var i = j; i >= 0; i--)
            {
                double added = 0, known = 0;
                for (var column = j; column < Size; column++)
                {
                    added += cells[(i * (Size + 1)) + column] * variances[column] * cells[(j * (Size + 1)) + column];
                    known += column > j ? u[(i * Size) + column] * u[(j * Size) + column] : 0;
                }

                var left = (steps * added) - known;
                u[(i * Size) + j] = i == j ? Math.Sqrt(1 + Math.Max(0, left)) : left / u[(j * Size) + j];
            }
        }

        for (var i = Size - 1; i >= 0; i--)
        {
            for (var column = i; column <= Size; column++)
            {
                var value = cells[(i * (Size + 1)) + column];
                for (var j = i + 1; j <= Math.Min(column, Size - 1); j++)
                {
                    value -= u[(i * Size) + j] * cells[(j * (Size + 1)) + column];
                }

                cells[(i * (Size + 1)) + column] = value / u[(i * Size) + i];
            }
        }
    }

    public Evidence Copy()
    {
        var copy = Blank();
        cells.CopyTo(copy.cells, 0);
        return copy;
    }

    /// <summary>The same evidence with the coefficients in another order.</summary>
    public Evidence Reordered(IReadOnlyList<int> order)
    {
        var reordered = Blank();
        for (var row = 0; row < Size; row++)
        {
            for (var column = 0; column <= Size; column++)
            {
                reordered.incoming[column] = Row(row)[column < Size ? order[column] : Size];
            }

            reordered.Rotate();
        }

        return reordered;
    }

    /// <summary>Adds what other observations say about their last coefficients, which are these, whatever their leading ones may be.</summary>
    public void AddTail(Evidence other)
    {
        var skipped = other.Size - Size;
        for (var row = skipped; row < other.Size; row++)
        {
            other.Row(row)[skipped..].CopyTo(incoming);
            Rotate();
        }

        SumOfSquares += other.SumOfSquares;
    }

    /// <summary>A copy that knows of its last coefficients what <paramref name="tail"/> does, in place of what it knew.</summary>
    public Evidence WithTail(Evidence tail)
    {
        var (copy, skipped) = (Copy(), Size - tail.Size);
        for (var row = 0; row < tail.Size; row++)
        {
            tail.Row(row).CopyTo(copy.Row(skipped + row)[skipped..]);
        }

        return copy;
    }

    /// <summary>The first of the leading columns that depends on those before it, or −1 if all of them are determined.</summary>
    public int FirstDependent(int? leading = null)
    {
        for (var column = 0; column < (leading ?? Size); column++)
        {
            if (!(Math.Abs(Row(column)[column]) > Dependent * Length(column)))
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>Says in a user's words which columns the first dependent one is made of.</summary>
    public string Dependence(IReadOnlyList<string> names)
    {
        var column = FirstDependent();
        var weights = BackSubstitute([.. Enumerable.Range(0, column).Select(row => Row(row)[column])]);
        return CollinearityException.Of(names,
            [.. weights.Select((weight, other) => Length(column) == 0 ? 0 : weight * Length(other) / Length(column))]).Message;
    }

    /// <summary>The least-squares coefficients, which the caller must not change. Neither discounting nor drift moves them.</summary>
    public double[] Solve()
    {
        if (solution is null)
        {
            solution = new double[Size];
            for (var row = 0; row < Size; row++)
            {
                solution[row] = Row(row)[Size];
            }

            BackSubstitute(solution);
        }

        return solution;
    }

    public double SumOfSquaresAt(ReadOnlySpan<double> coefficients)
    {
        var sum = SumOfSquares;
        for (var row = 0; row < Size; row++)
        {
            var gap = TensorPrimitives.Dot<double>(Row(row)[row..Size], coefficients[row..]) - Row(row)[Size];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>The rows and columns of (X'X)⁻¹ for some coefficients, by default all, row by row.</summary>
    public double[] Unscaled(IReadOnlyList<int>? columns = null)
    {
        var count = columns?.Count ?? Size;
        double[] rows = new double[count * Size], covariance = new double[count * count];
        for (var i = 0; i < count; i++)
        {
            var row = rows.AsSpan(i * Size, Size);
            row[columns?[i] ?? i] = 1;
            ForwardSubstitute(row);
            for (var j = 0; j <= i; j++)
            {
                covariance[(i * count) + j] = covariance[(j * count) + i] = TensorPrimitives.Dot<double>(row, rows.AsSpan(j * Size, Size));
            }
        }

        return covariance;
    }

    /// <summary>The largest eigenvalue of (X'X)⁻¹, by power iteration.</summary>
    public double LargestVariance()
    {
        double[] direction = [.. Enumerable.Range(1, Size).Select(column => 1.0 / column)];
        double largest = 0, previous = -1;
        for (var round = 0; round < 500 && Math.Abs(largest - previous) > 1e-12 * largest; round++)
        {
            TensorPrimitives.Divide<double>(direction, TensorPrimitives.Norm<double>(direction), direction);
            ForwardSubstitute(direction);
            (previous, largest) = (largest, TensorPrimitives.SumOfSquares<double>(direction));
            BackSubstitute(direction);
        }

        return largest;
    }

    private Evidence Blank() => new(Size) { Count = Count, SumOfSquares = SumOfSquares, Weights = Weights, SquaredWeights = SquaredWeights };

    private Span<double> Row(int row) => cells.AsSpan(row * (Size + 1), Size + 1);

    private double Length(int column)
    {
        var sum = 0.0;
        for (var cell = column; cell <= column * (Size + 2); cell += Size + 1)
        {
            sum += cells[cell] * cells[cell];
        }

        return Math.Sqrt(sum);
    }

    private double Rotate()
    {
        for (var pivot = 0; pivot < Size; pivot++)
        {
            if (incoming[pivot] == 0)
            {
                continue;
            }

            var row = Row(pivot);
            var inverse = 1 / Math.Sqrt((row[pivot] * row[pivot]) + (incoming[pivot] * incoming[pivot]));
            double cosine = row[pivot] * inverse, sine = incoming[pivot] * inverse;
            for (var column = pivot; column < row.Length; column++)
            {
                (row[column], incoming[column]) = ((cosine * row[column]) + (sine * incoming[column]), (cosine * incoming[column]) - (sine * row[column]));
            }
        }

        solution = null;
        SumOfSquares += incoming[Size] * incoming[Size];
        return incoming[Size];
    }

    // Solves R x = values in the leading columns.
    private double[] BackSubstitute(double[] values)
    {
        for (var row = values.Length - 1; row >= 0; row--)
        {
            var line = Row(row);
            var value = values[row];
            for (var column = row + 1; column < values.Length; column++)
            {
                value -= line[column] * values[column];
            }

            values[row] = value / line[row];
        }

        return values;
    }

    // Solves R'x = values.
    private void ForwardSubstitute(Span<double> values)
    {
        for (var row = 0; row < Size; row++)
        {
            if (values[row] != 0)
            {
                values[row] /= Row(row)[row];
                TensorPrimitives.MultiplyAdd<double>(Row(row)[(row + 1)..Size], -values[row], values[(row + 1)..], values[(row + 1)..]);
            }
        }
    }
}
