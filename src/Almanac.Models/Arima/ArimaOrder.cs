using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Models.Arima;

/// <summary>The orders of an ARIMA model: <c>[p, d, q]</c>, <c>auto</c>, or a mapping that fixes only some of them.</summary>
public sealed record ArimaOrder
{
    /// <summary>The number of autoregressive terms. Default: chosen from 0 to 5.</summary>
    [Range(0, 60)]
    public int? Ar { get; init; }

    /// <summary>How often the series is differenced. Default: 0 to 2, by KPSS tests.</summary>
    [Range(0, 3)]
    public int? Differences { get; init; }

    /// <summary>The number of moving-average terms. Default: chosen from 0 to 5.</summary>
    [Range(0, 60)]
    public int? Ma { get; init; }

    /// <summary>The AR order, the number of differences and the MA order.</summary>
    [Form]
    public static ArimaOrder Of([Range(0, 60)] IReadOnlyList<int> orders) => orders is [var ar, <= 3 and var differences, var ma]
        ? new() { Ar = ar, Differences = differences, Ma = ma }
        : throw new FormatException("write three numbers, [AR order, differences, MA order], with at most 3 differences, such as [2, 1, 1]; or auto");

    /// <summary>All three are chosen from the data at each origin.</summary>
    [Form]
    internal static ArimaOrder Chosen(Auto _) => new();
}

/// <summary>The seasonal orders: <c>[P, D, Q]</c>, <c>[P, D, Q, period]</c>, <c>auto</c>, <c>none</c>, or a mapping that fixes only some.</summary>
public sealed record SeasonalOrder
{
    /// <summary>The number of seasonal autoregressive terms. Default: chosen from 0 to 2.</summary>
    [Range(0, 4)]
    public int? Ar { get; init; }

    /// <summary>How often the series is differenced over a season. Default: once if its seasonal pattern is strong.</summary>
    [Range(0, 2)]
    public int? Differences { get; init; }

    /// <summary>The number of seasonal moving-average terms. Default: chosen from 0 to 2.</summary>
    [Range(0, 4)]
    public int? Ma { get; init; }

    /// <summary>The periods in a seasonal cycle. Default: 4 for quarters, 12 for months, 52 for weeks and 7 for days.</summary>
    [Range(2, 60)]
    public int? Period { get; init; }

    internal static SeasonalOrder None { get; } = new() { Ar = 0, Differences = 0, Ma = 0 };

    /// <summary>The seasonal AR order, differences and MA order, and optionally the period.</summary>
    [Form]
    public static SeasonalOrder Of([Range(0, 60)] IReadOnlyList<int> orders) => orders is [<= 4, <= 2, <= 4] or [<= 4, <= 2, <= 4, >= 2]
        ? new() { Ar = orders[0], Differences = orders[1], Ma = orders[2], Period = orders.Count > 3 ? orders[3] : null }
        : throw new FormatException("write [AR order, differences, MA order], at most [4, 2, 4], then optionally a period above 1, such as [0, 1, 1, 12]");

    /// <summary>Chosen from the data, or none.</summary>
    [Form]
    internal static SeasonalOrder Named(SeasonalWord word) => word == SeasonalWord.None ? None : new();
}

/// <summary>The words that stand for seasonal orders.</summary>
internal enum SeasonalWord
{
    /// <summary>Chosen from the data known at each origin.</summary>
    Auto,

    /// <summary>No seasonal terms.</summary>
    None,
}
