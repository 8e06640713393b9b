using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// The density of a series' own autoregression, w(t) = y(t) − loadings × factors where the series is observed directly and an unknown
/// elsewhere. The data are quasi-differenced, so the own term takes no room in the state and EM moves the loadings freely.
/// </summary>
internal sealed class OwnTerm
{
    private readonly Loadings loadings;
    private readonly double[] values, squares, coefficients;
    private readonly int periods, order;
    private readonly bool isDirect;
    private double variance;

    /// <param name="pattern">Its gaps and runs.</param>
    /// <param name="values">The observations that it is part of directly; NaN in the gaps.</param>
    /// <param name="loadings">The series' loadings.</param>
    public OwnTerm(OwnPattern pattern, double[] values, Loadings loadings)
    {
        (Pattern, this.values, this.loadings, periods, order) = (pattern, values, loadings, values.Length, pattern.Counts.Length - 1);
        (Filters, squares, coefficients) = (new(order), new double[order + 1], new double[(order + 1) * Math.Max(1, loadings.Count)]);
        isDirect = pattern.Gaps.Length < pattern.Range.Length;
    }

    public OwnPattern Pattern { get; }

    public PredictionFilters Filters { get; }

    /// <summary>After <see cref="Collect"/>: the derivative by the log of the shock variance.</summary>
    public double VarianceScore { get; private set; }

    /// <summary>After <see cref="Collect"/>: how many of the shocks the data reveal, as a sum of shares.</summary>
    public double Revealed { get; private set; }

    public void Set(ReadOnlySpan<double> partials, double shockVariance)
    {
        Filters.Set(partials);
        variance = shockVariance;
    }

    [MethodImpl(Kernel.Hot)]
    public void Assemble(Workspace space)
    {
        AssembleRows(space);
        if (!isDirect)
        {
            return;
        }

        FillWeights(space);
        foreach (var run in Pattern.Runs)
        {
            space.Windows.AddEquations(run, space.Weights, 1 / variance);
        }

        var (from, length) = (Pattern.Range.From, Pattern.Range.Length);
        values.AsSpan(from, length).CopyTo(space.Own.AsSpan(from));
        foreach (var gap in Pattern.Gaps)
        {
            space.Own[gap] = 0;
        }

        Whiten(space);
        Pull(space, space.Solution);
        for (var loading = 0; loading < loadings.Count; loading++)
        {
            Kernel.Add(Path(space.Solution, loading), loadings.Values[loading], space.Pull.AsSpan(from, length));
        }
    }

    /// <summary>Adds the score of the loadings and the autoregression, and returns the log density of the smoothed path, without 2π.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Collect(Workspace space, Span<double> partialsGradient)
    {
        Array.Clear(squares);
        CollectCovariances(space);
        var hidden = 0.0;
        for (var used = 0; used <= order; used++)
        {
            hidden += squares[used] / Variance(used);
        }

        var density = -0.5 * CollectMeans(space);
        (VarianceScore, Revealed) = (0, -hidden);
        for (var used = 0; used <= order; used++)
        {
            var slope = 0.5 * ((squares[used] / Variance(used)) - Pattern.Counts[used]);
            Filters.AddVarianceScore(used, slope, partialsGradient);
            density -= 0.5 * Pattern.Counts[used] * Math.Log(Variance(used));
            (VarianceScore, Revealed) = (VarianceScore + slope, Revealed + Pattern.Counts[used]);
        }

        Filters.AddScore(partialsGradient);
        return density;
    }

    /// <summary>Writes the weight of each direct observation in a smoothed quantity, given the system's solution for that quantity.</summary>
    public void WriteWeights(Workspace space, double[] solution, double[] weights)
    {
        if (isDirect)
        {
            space.Own.AsSpan(Pattern.Range.From, Pattern.Range.Length).Clear();
            SubtractFactors(space, solution);
            Whiten(space);
            Pull(space, null);
            Kernel.Add(weights.AsSpan(Pattern.Range.From, Pattern.Range.Length), -1, space.Pull.AsSpan(Pattern.Range.From, Pattern.Range.Length));
        }
    }

    /// <summary>The moments of the quasi-differenced factors over the range, row by row, times a scale.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] FactorMoments(FactorWindows windows, double scale)
    {
        var (count, filter, stretch) = (loadings.Count, Filters.Full, MomentStretch);
        var moments = new double[count * count];
        for (var row = 0; row < count; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var sum = 0.0;
                for (var i = 0; i <= order; i++)
                {
                    for (var j = 0; j <= order; j++)
                    {
                        sum += filter[i] * filter[j] * windows.Moment(stretch, Place(windows, row, i), Place(windows, column, j));
                    }
                }

                moments[(row * count) + column] = moments[(column * count) + row] = sum * scale / stretch.Length;
            }
        }

        return moments;
    }

    /// <summary>The periods whose windows stand for the series in <see cref="FactorMoments"/>.</summary>
    public Stretch MomentStretch => new(Math.Max(0, Math.Min(Pattern.Range.From + order, Pattern.Range.To - 1)), Math.Max(1, Pattern.Range.To));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Variance(int used) => variance * Filters.Inflation[used];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(FactorWindows windows, int loading, int lag) => windows.Index(loadings.Factors[loading], loadings.Lags[loading] + lag);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Path(double[] solution, int loading) =>
        solution.AsSpan((loadings.Factors[loading] * periods) + Pattern.Range.From - loadings.Lags[loading], Pattern.Range.Length);

    [MethodImpl(Kernel.Hot)]
    private void FillWeights(Workspace space)
    {
        Array.Clear(space.Weights);
        for (var lag = 0; lag <= order; lag++)
        {
            for (var loading = 0; loading < loadings.Count; loading++)
            {
                space.Weights[Place(space.Windows, loading, lag)] -= Filters.Full[lag] * loadings.Values[loading];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Term> FillCoefficients(Row row)
    {
        var terms = Pattern.Terms.AsSpan(row.FirstTerm, row.TermCount);
        var filter = Filters.Coefficients[row.Order];
        for (var i = 0; i < terms.Length; i++)
        {
            coefficients[i] = filter[terms[i].Lag] * (terms[i].Loading < 0 ? 1 : -loadings.Values[terms[i].Loading]);
        }

        return terms;
    }

    [MethodImpl(Kernel.Hot)]
    private void AssembleRows(Workspace space)
    {
        var (matrix, entries) = (space.Matrix, space.Matrix.Entries);
        foreach (var row in Pattern.Rows)
        {
            var terms = FillCoefficients(row);
            for (var i = 0; i < terms.Length; i++)
            {
                var weight = coefficients[i] / Variance(row.Order);
                for (var j = 0; j <= i; j++)
                {
                    // With lagged loadings one factor can be in two terms, whose product lies on the diagonal twice.
                    var twice = j < i && terms[i].Unknown == terms[j].Unknown;
                    entries[matrix.Slot(terms[i].Unknown, terms[j].Unknown)] += (twice ? 2 : 1) * weight * coefficients[j];
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SubtractFactors(Workspace space, double[] solution)
    {
        for (var loading = 0; isDirect && loading < loadings.Count; loading++)
        {
            Kernel.Add(space.Own.AsSpan(Pattern.Range.From, Pattern.Range.Length), -loadings.Values[loading], Path(solution, loading));
        }

        foreach (var gap in Pattern.Gaps)
        {
            space.Own[gap] = Pattern.Unknowns[gap] < 0 ? 0 : solution[Pattern.Unknowns[gap]];
        }
    }

    // The periods whose prediction errors use this many past values.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int From, int Length) Using(int used) => (Pattern.Range.From + used, used < order ? 1 : Pattern.Range.Length - order);

    [MethodImpl(Kernel.Hot)]
    private void Whiten(Workspace space)
    {
        space.Own.AsSpan(Pattern.Range.From, Pattern.Range.Length).CopyTo(space.Shocks.AsSpan(Pattern.Range.From));
        for (var used = 1; used <= order && used < Pattern.Range.Length; used++)
        {
            var (from, length) = Using(used);
            for (var lag = 1; lag <= used; lag++)
            {
                Kernel.Add(space.Shocks.AsSpan(from, length), Filters.Coefficients[used][lag], space.Own.AsSpan(from - lag, length));
            }
        }
    }

    // The pull on a gap goes to its unknown's right-hand side, if one is given, and never to the factors.
    [MethodImpl(Kernel.Hot)]
    private void Pull(Workspace space, double[]? rightSide)
    {
        space.Pull.AsSpan(Pattern.Range.From, Pattern.Range.Length).Clear();
        for (var used = 0; used <= order && used < Pattern.Range.Length; used++)
        {
            var (from, length) = Using(used);
            for (var lag = 0; lag <= used; lag++)
            {
                Kernel.Add(space.Pull.AsSpan(from - lag, length), Filters.Coefficients[used][lag] / Variance(used), space.Shocks.AsSpan(from, length));
            }
        }

        foreach (var gap in Pattern.Gaps)
        {
            if (rightSide is not null && Pattern.Unknowns[gap] >= 0)
            {
                rightSide[Pattern.Unknowns[gap]] -= space.Pull[gap];
            }

            space.Pull[gap] = 0;
        }
    }

    // The part of the expected moments that comes from the smoothed means. Returns their sum of squared standardised errors.
    [MethodImpl(Kernel.Hot)]
    private double CollectMeans(Workspace space)
    {
        values.AsSpan(Pattern.Range.From, Pattern.Range.Length).CopyTo(space.Own.AsSpan(Pattern.Range.From));
        SubtractFactors(space, space.Solution);
        Whiten(space);
        var total = 0.0;
        for (var used = 0; used <= order && used < Pattern.Range.Length; used++)
        {
            var (from, length) = Using(used);
            var shocks = space.Shocks.AsSpan(from, length);
            var square = Kernel.Dot(shocks, shocks);
            (squares[used], total) = (squares[used] + square, total + (square / Variance(used)));
            for (var lag = 1; lag <= used; lag++)
            {
                Filters.Score[used][lag] -= Kernel.Dot(shocks, space.Own.AsSpan(from - lag, length)) / Variance(used);
            }
        }

        if (isDirect)
        {
            Pull(space, null);
            for (var loading = 0; loading < loadings.Count; loading++)
            {
                loadings.Score[loading] += Kernel.Dot(space.Pull.AsSpan(Pattern.Range.From, Pattern.Range.Length), Path(space.Solution, loading));
            }
        }

        return total;
    }

    [MethodImpl(Kernel.Hot)]
    private void CollectCovariances(Workspace space)
    {
        if (Pattern.Runs.Length > 0)
        {
            FillWeights(space);
            Array.Clear(space.Covariances);
            foreach (var run in Pattern.Runs)
            {
                space.Windows.AddCovariances(run, space.Weights, space.Covariances);
            }

            for (var lag = 0; lag <= order; lag++)
            {
                for (var loading = 0; loading < loadings.Count; loading++)
                {
                    Book(order, lag, loading, space.Covariances[Place(space.Windows, loading, lag)]);
                }
            }
        }

        var (matrix, inverse) = (space.Matrix, space.Matrix.Inverse);
        foreach (var row in Pattern.Rows)
        {
            var terms = FillCoefficients(row);
            foreach (var term in terms)
            {
                var covariance = 0.0;
                for (var j = 0; j < terms.Length; j++)
                {
                    covariance += coefficients[j] * inverse[matrix.Slot(term.Unknown, terms[j].Unknown)];
                }

                Book(row.Order, term.Lag, term.Loading, covariance);
            }
        }
    }

    // Takes the covariance of a prediction error with one of its terms.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int used, int lag, int loading, double covariance)
    {
        var (coefficient, precision) = (Filters.Coefficients[used][lag], 1 / Variance(used));
        var withOwn = loading < 0 ? covariance : -loadings.Values[loading] * covariance;
        squares[used] += coefficient * withOwn;
        Filters.Score[used][lag] -= withOwn * precision;
        if (loading >= 0)
        {
            loadings.Score[loading] += coefficient * covariance * precision;
        }
    }
}
