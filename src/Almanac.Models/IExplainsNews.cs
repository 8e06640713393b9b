using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models;

/// <summary>A model family that can say why its forecasts changed between two origins.</summary>
internal interface IExplainsNews
{
    /// <summary>
    /// For each forecast that both results hold, impacts that add up to the change in its mean. <paramref name="inputs"/> is
    /// the news, between the same origins, of the models that the settings name.
    /// </summary>
    IReadOnlyList<NewsItem> Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs);
}

internal enum NewsKind
{
    Release,
    Revision,
    Reestimation,
}

/// <summary>One cause of a change in a forecast. Where they are given, impact = weight × (actual − expected).</summary>
internal sealed record NewsItem(string Variable, string Unit, Period Period, NewsKind Kind, double Impact)
{
    public string? Series { get; init; }

    public Period? SeriesPeriod { get; init; }

    public double? Actual { get; init; }

    public double? Expected { get; init; }

    public double? Weight { get; init; }

    /// <summary>The same cause for a forecast that is this multiple of the one it explains.</summary>
    public NewsItem Scaled(double factor) => this with { Impact = factor * Impact, Weight = factor * Weight };
}
