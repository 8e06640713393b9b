using System.Text.RegularExpressions;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Pipelines.Starter;

/// <summary>What makes a series fit to be modelled as stationary.</summary>
internal enum Transform
{
    Level,
    Change,
    Growth,
}

/// <summary>A series as a possible target or indicator, judged by its longest unit.</summary>
internal sealed partial class Candidate
{
    public Candidate(string name, IReadOnlyDictionary<string, TimeSeries> units, bool alreadyTransformed)
    {
        (Name, Units) = (name, units);
        Typical = units.Values.MaxBy(series => (series.Observations().Count(), series.End.End))!;
        double[] values = [.. Typical.Observations().Select(observation => observation.Value)];
        Count = values.Length;
        Varies = values.Distinct().Count() > Math.Min(2, Count - 1);
        Transform = alreadyTransformed || Count < 4 ? Transform.Level : Choose(name, values);
        var levels = Transform == Transform.Growth ? Array.ConvertAll(values, Math.Log) : values;
        Stationary = Transform == Transform.Level ? values : [.. levels.Zip(levels.Skip(1), (before, after) => after - before)];
    }

    public string Name { get; }

    public IReadOnlyDictionary<string, TimeSeries> Units { get; }

    public TimeSeries Typical { get; }

    public Frequency Frequency => Typical.Frequency;

    public int Count { get; }

    /// <summary>Whether it is more than a constant, a code or a dummy.</summary>
    public bool Varies { get; }

    public Transform Transform { get; }

    /// <summary>The observations after the transform.</summary>
    public double[] Stationary { get; }

    /// <summary>Whether its changes repeat from year to year.</summary>
    public bool IsSeasonal => Frequency is Frequency.Quarterly or Frequency.Monthly && Frequency.PeriodsPerYear() is var year && Count >= 3 * year
        && Autocorrelation([.. Stationary.Zip(Stationary.Skip(1), (before, after) => after - before)], year) > 0.5;

    /// <summary>How much its name sounds like the series that people come to forecast.</summary>
    public int Prominence => Headline().IsMatch(Name) ? 3 : Name == "INDPRO" ? 2 : Output().IsMatch(Name) ? 1 : 0;

    public string Reference => PlainName().IsMatch(Name) ? Name : $"`{Name}`";

    public string Formula => Transform switch
    {
        Transform.Growth => $"100 * dlog({Reference})",
        Transform.Change => $"diff({Reference})",
        _ => Reference,
    };

    /// <summary>Whether it says nothing that the other does not, which would make a factor model singular.</summary>
    public bool Repeats(Candidate other) => other.Typical.End == Typical.End && Math.Min(Stationary.Length, other.Stationary.Length) is > 2 and var shared
        && Math.Abs(Correlation.Pearson(Stationary[^shared..], other.Stationary[^shared..])) > 0.98;

    // Rates and shares are read as they are. Other series that wander are quantities if they are positive, and are read in logs.
    private static Transform Choose(string name, double[] values)
    {
        var rises = (double)values.Zip(values.Skip(1)).Count(pair => pair.Second > pair.First) / (values.Length - 1);
        var drift = Math.Abs(Correlation.Pearson(values, values.Select((_, time) => (double)time)));
        var wanders = Autocorrelation(values, 1) > 0.9 || rises > 0.75 || drift > 0.7;
        return !wanders || Rate().IsMatch(name) ? Transform.Level
            : values.Min() > 0 ? (values.Max() > 25 || (drift > 0.9 && values.Max() > 3 * values.Min()) ? Transform.Growth : Transform.Level)
            : drift > 0.9 ? Transform.Change : Transform.Level;
    }

    private static double Autocorrelation(double[] values, int lag) => Correlation.Pearson(values[lag..], values[..^lag]);

    [GeneratedRegex(@"^(?:rgdpna|real_?gdp|rgdp\w*|gdpc1|routput)$", RegexOptions.IgnoreCase)]
    private static partial Regex Headline();

    [GeneratedRegex(@"^gdp|gdp$|gross domestic|^gnp|sales|revenue", RegexOptions.IgnoreCase)]
    private static partial Regex Output();

    [GeneratedRegex(@"rate|pct|percent|%|growth|yield|unemp|^ruc$|share|ratio|infl|spread|\.Z[GS]$|PC_|^R_[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex(@"^[\p{L}_][\p{L}0-9_]*$")]
    private static partial Regex PlainName();
}
