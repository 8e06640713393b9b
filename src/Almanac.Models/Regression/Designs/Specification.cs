using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Regression.Designs;

internal enum TermKind
{
    /// <summary>The target's own past.</summary>
    Own,
    Plain,
    Bridge,
    Midas,
}

/// <summary>A variable on the right-hand side, with its lags. Its columns are consecutive from <paramref name="FirstColumn"/>.</summary>
internal sealed record Term(Formula Formula, TermKind Kind, IReadOnlyList<int> Lags, int FirstColumn)
{
    public IEnumerable<int> Columns => Enumerable.Range(FirstColumn, Lags.Count);

    /// <summary>
    /// The lags when the shortest is lengthened. The others give way only as far as they must, so that seasonal ones stay.
    /// MIDAS lags count from the newest value, and move together.
    /// </summary>
    public int[] Lengthened(int shift) =>
        [.. Lags.Select(lag => Kind == TermKind.Midas ? lag + shift : Math.Max(lag, Lags.Min() + shift + Lags.Count(other => other < lag)))];
}

/// <summary>For each term, how much longer than written its shortest lag is in one regression.</summary>
internal sealed record Layout(int[] Shifts)
{
    public bool Equals(Layout? other) => other is not null && Shifts.AsSpan().SequenceEqual(other.Shifts);

    public override int GetHashCode() => Shifts.Aggregate(0, HashCode.Combine);
}

/// <summary>The columns of a regression: the intercept, the trend, and then each term's lags.</summary>
internal sealed class Specification
{
    public Specification(RegressionSettings settings)
    {
        Settings = settings;
        List<string> names = [.. settings.Intercept ? ["intercept"] : Array.Empty<string>(), .. settings.Trend ? ["trend"] : Array.Empty<string>()];
        Deterministic = names.Count;
        List<Term> terms = [];
        var lists = new[] { (settings.Regressors, TermKind.Plain), (settings.Bridge, TermKind.Bridge), (settings.Midas, TermKind.Midas) };
        foreach (var (variables, kind) in lists)
        {
            foreach (var (formula, lags) in variables)
            {
                terms.Add(new(formula, formula.Equals(settings.Target) ? TermKind.Own : kind, lags, names.Count));
                names.AddRange(lags.Select(lag => $"{formula}[{lag}]"));
            }
        }

        (Terms, Names) = (terms, names);
        (Pooled, Drifting) = (Select(settings.Pooling.Only), Select(settings.Coefficients.Only));
    }

    public RegressionSettings Settings { get; }

    public IReadOnlyList<Term> Terms { get; }

    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

    /// <summary>The number of columns before the first term's.</summary>
    public int Deterministic { get; }

    /// <summary>The columns that pooling applies to.</summary>
    public int[] Pooled { get; }

    /// <summary>The columns that drift applies to.</summary>
    public int[] Drifting { get; }

    /// <summary>The names with the lags that a layout really uses. A MIDAS lag always counts from the newest value.</summary>
    public IReadOnlyList<string> NamesIn(Layout layout) =>
    [
        .. Names.Take(Deterministic),
        .. Terms.SelectMany((term, index) => term.Lengthened(term.Kind == TermKind.Midas ? 0 : layout.Shifts[index]).Select(lag => $"{term.Formula}[{lag}]")),
    ];

    public IEnumerable<SettingProblem> Unknown(string key, IReadOnlyList<string> labels) => labels.Where(label => Select([label]).Length == 0).Select(label =>
        new SettingProblem(key, $"there is no coefficient '{label}'; {Spelling.Suggest(label, [.. Terms.Select(term => term.Formula.Text), .. Names])}"));

    private int[] Select(IReadOnlyList<string> labels) =>
    [
        .. Enumerable.Range(0, Count).Where(column => labels.Count == 0 || labels.Contains(Names[column])
            || Terms.Any(term => term.Columns.Contains(column) && labels.Contains(term.Formula.Text))),
    ];
}
