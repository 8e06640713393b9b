using Almanac.Numerics.Optimisation;
using Almanac.Series.Settings;

namespace Almanac.Models.Custom;

/// <summary>The values that a parameter may take.</summary>
public enum ParameterConstraint
{
    /// <summary>Any, within min and max if they are given.</summary>
    Free,

    /// <summary>Zero or more, as for a variance.</summary>
    Positive,

    /// <summary>The coefficients of a stationary autoregression.</summary>
    Stationary,

    /// <summary>The coefficients of an invertible moving average.</summary>
    Invertible,
}

/// <summary>A parameter, or with several starting values a numbered group: <c>phi</c> then stands for <c>phi1</c>, <c>phi2</c> and so on.</summary>
public sealed record ParameterSettings : IChecked
{
    /// <summary>The starting value, or one for each of a group. Default: the middle of an interval, 1 inside a single bound, else 0.5.</summary>
    public IReadOnlyList<double> Start { get; init; } = [];

    /// <summary>The values that it may take. Default: free.</summary>
    public ParameterConstraint Constraint { get; init; }

    /// <summary>A lower bound. Default: none.</summary>
    public double? Min { get; init; }

    /// <summary>An upper bound. Default: none.</summary>
    public double? Max { get; init; }

    internal IReadOnlyList<double> Starts => Start.Count > 0 ? Start : [(Lower + Max) / 2 ?? Lower + 1 ?? Max - 1 ?? 0.5];

    /// <summary>Whether an unconstrained value of 0 puts it on its one bound.</summary>
    internal bool HasOneBound => Lower is null != Max is null;

    private double? Lower => Constraint == ParameterConstraint.Positive ? 0 : Min;

    private bool IsPolynomial => Constraint is ParameterConstraint.Stationary or ParameterConstraint.Invertible;

    // 1 + θ L is invertible exactly if 1 − φ L is stationary, with φ = −θ.
    private int Sign => Constraint == ParameterConstraint.Invertible ? -1 : 1;

    [Form]
    internal static ParameterSettings StartingAt(double start) => new() { Start = [start] };

    [Form]
    internal static ParameterSettings Constrained(ParameterConstraint constraint) => new() { Constraint = constraint };

    internal IEnumerable<string> Names(string name) => Starts.Count == 1 ? [name] : Starts.Select((_, place) => $"{name}{place + 1}");

    /// <summary>The unconstrained starting values. They are of order 1, since the starts set each parameter's scale.</summary>
    internal double[] Free() => IsPolynomial
        ? Constraints.FreeAutoregression([.. Starts.Select(start => Sign * start)])!
        : [.. Starts.Select(start => HasOneBound ? 1 : Lower is { } lower ? Constraints.FreeInterval(start, lower, Max!.Value) : Math.Sign(start))];

    internal double[] Constrain(ReadOnlySpan<double> free)
    {
        var values = new double[free.Length];
        if (IsPolynomial)
        {
            Constraints.Autoregression(free, values);
        }

        for (var place = 0; place < values.Length; place++)
        {
            var start = Starts[place];
            values[place] = IsPolynomial ? Sign * values[place]
                : HasOneBound && (Lower ?? Max) is { } bound ? bound + ((start - bound) * Constraints.Positive(free[place]))
                : Lower is { } lower ? Constraints.Interval(free[place], lower, Max!.Value)
                : (start == 0 ? 1 : Math.Abs(start)) * free[place];
        }

        return values;
    }

    IEnumerable<SettingProblem> IChecked.Check()
    {
        if (Constraint != ParameterConstraint.Free && (Min is not null || Max is not null))
        {
            yield return new("constraint", "a constraint cannot be combined with 'min' or 'max'; give either the bounds or the constraint");
        }
        else if (Min >= Max)
        {
            yield return new("max", $"'max' ({Max}) must exceed 'min' ({Min})");
        }
        else if (Starts.Any(start => !double.IsFinite(start) || start <= Lower || start >= Max))
        {
            yield return new("start", "a start must lie strictly inside the parameter's bounds");
        }
        else if (IsPolynomial && Constraints.FreeAutoregression([.. Starts.Select(start => Sign * start)]) is null)
        {
            yield return new("start", $"these starting values are not {Spelling.Of(Constraint)}; move them towards 0");
        }
    }
}
