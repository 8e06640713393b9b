using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Sparse;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>One unknown in the prediction error of an own term.</summary>
/// <param name="Unknown">A factor in some period, or the own term itself in a gap.</param>
/// <param name="Lag">The lag of the own term that it is part of.</param>
/// <param name="Loading">The loading that goes with a factor; -1 for the own term itself.</param>
internal readonly record struct Term(int Unknown, int Lag, int Loading);

/// <summary>A prediction error that is written out term by term, since it reaches into a gap or is among a series' first.</summary>
internal readonly record struct Row(int Order, int FirstTerm, int TermCount);

/// <summary>
/// Where a series' own term is known once the factors are, and where it is an unknown of its own: only in gaps (Jungbacker, Koopman and
/// van der Wel 2011). Before and after <see cref="Range"/> it is integrated out, so late starts and ragged edges cost nothing.
/// </summary>
internal sealed class OwnPattern
{
    // A longer gap whose values are reported is eliminated in step with the factors, which would otherwise all be seated at once.
    private const int ShortGap = 24;

    private readonly int periods;

    /// <param name="sparsity">Gets the unknowns.</param>
    /// <param name="values">NaN where the own term is not known given the factors.</param>
    /// <param name="range">The periods in which the own term matters.</param>
    /// <param name="loadings">The factors that the series loads on.</param>
    /// <param name="order">Of the own term's autoregression.</param>
    /// <param name="use">What else is asked of the gaps.</param>
    [MethodImpl(Kernel.Hot)]
    public OwnPattern(Sparsity sparsity, double[] values, Stretch range, Loadings loadings, int order, GapUse use)
    {
        (periods, Range, Counts) = (values.Length, range, new int[order + 1]);
        Unknowns = new int[periods];
        Array.Fill(Unknowns, -1);
        Gaps = FindGaps(sparsity, values, order + loadings.LongestLag, order == 0 && use == GapUse.None, use);
        List<Stretch> runs = [];
        List<Row> rows = [];
        List<Term> terms = [];
        for (int period = range.From, known = 0; period < range.To; period++)
        {
            known = double.IsNaN(values[period]) ? 0 : known + 1;
            var used = Math.Min(period - range.From, order);
            Counts[used] += known > 0 || Unknowns[period] >= 0 ? 1 : 0;
            if (known == order + 1)
            {
                runs.Add(new(period, period + 1));
            }
            else if (known > order)
            {
                runs[^1] = runs[^1] with { To = period + 1 };
            }
            else if (known > 0 || Unknowns[period] >= 0)
            {
                rows.Add(WriteOut(sparsity, terms, period, used, loadings));
            }
        }

        (Runs, Rows, Terms) = ([.. runs], [.. rows], [.. terms]);
    }

    public Stretch Range { get; }

    /// <summary>The periods of the range without a value.</summary>
    public int[] Gaps { get; }

    /// <summary>By period: the unknown that stands for the own term, or -1.</summary>
    public int[] Unknowns { get; }

    /// <summary>The stretches in which a value and all the lags that predict it are there.</summary>
    public Stretch[] Runs { get; }

    public Row[] Rows { get; }

    public Term[] Terms { get; }

    /// <summary>The number of prediction errors, by the number of past values that they use.</summary>
    public int[] Counts { get; }

    [MethodImpl(Kernel.Hot)]
    private int[] FindGaps(Sparsity sparsity, double[] values, int reach, bool skip, GapUse use)
    {
        List<int> gaps = [];
        for (var from = Range.From; from < Range.To; from++)
        {
            var to = from;
            while (to < Range.To && double.IsNaN(values[to]))
            {
                gaps.Add(to++);
            }

            // A gap eliminated at one go leaves only a link between its ends, however many series share it.
            var inStep = use == GapUse.Constrained || (use == GapUse.Reported && to - from > ShortGap);
            for (var period = from; period < to && !skip; period++)
            {
                Unknowns[period] = sparsity.Add(inStep ? period : from - reach - 0.5);
            }

            from = to;
        }

        return [.. gaps];
    }

    [MethodImpl(Kernel.Hot)]
    private Row WriteOut(Sparsity sparsity, List<Term> terms, int period, int order, Loadings loadings)
    {
        var first = terms.Count;
        for (var lag = 0; lag <= order; lag++)
        {
            if (Unknowns[period - lag] >= 0)
            {
                terms.Add(new(Unknowns[period - lag], lag, -1));
                continue;
            }

            for (var loading = 0; loading < loadings.Count; loading++)
            {
                terms.Add(new((loadings.Factors[loading] * periods) + period - lag - loadings.Lags[loading], lag, loading));
            }
        }

        var added = CollectionsMarshal.AsSpan(terms)[first..];
        Span<int> unknowns = stackalloc int[added.Length];
        for (var term = 0; term < added.Length; term++)
        {
            unknowns[term] = added[term].Unknown;
        }

        sparsity.Couple(unknowns);
        return new(order, first, added.Length);
    }
}

internal enum GapUse
{
    /// <summary>Nothing, so the gaps of white noise need no unknowns.</summary>
    None,

    /// <summary>Their means, and the covariances of a few.</summary>
    Predicted,

    /// <summary>The variance of every one.</summary>
    Reported,

    /// <summary>The observations bind them by exact constraints.</summary>
    Constrained,
}
