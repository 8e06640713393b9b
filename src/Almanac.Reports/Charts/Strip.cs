using Almanac.Evaluation.Tables;
using Almanac.Reports.Html;

namespace Almanac.Reports.Charts;

/// <summary>Pictures one line high for the rows of a table, all on one scale. The row's own cells give the figures.</summary>
internal static class Strip
{
    /// <summary>For each row, a bar from <paramref name="origin"/> to its value.</summary>
    public static Func<int, Markup?> Bars(IReadOnlyList<double?> values, double origin = 0)
    {
        var scale = Scale.Over(values.Select(value => value ?? origin).Append(origin), 0.02);
        return row => Around(scale, origin, Span(scale, $"bar {Ink.Chosen}", origin, values[row]));
    }

    /// <summary>For each row, a dot at the mean inside its 50% and 90% ranges.</summary>
    public static Func<int, Markup?> Ranges(IReadOnlyList<ForecastRow?> rows)
    {
        var scale = Scale.Over(rows.OfType<ForecastRow>().SelectMany(row => new[] { row.Mean, row.Q05 ?? row.Mean, row.Q95 ?? row.Mean }), 0.03);
        return index => rows[index] is { } row && double.IsFinite(row.Mean)
            ? Around(scale, 0, Markup.Join(
                Span(scale, $"band {Ink.Outer}", row.Q05, row.Q95),
                Span(scale, $"band {Ink.Inner}", row.Q25, row.Q75),
                (Markup)$"<use class=\"symbol {Ink.Chosen}\" href=\"#dot\" x=\"{Frame.Percent(scale.Share(row.Mean))}\" y=\"50%\"/>"))
            : null;
    }

    private static Markup? Span(Scale scale, string kind, double? from, double? to)
    {
        double one = scale.Share(from ?? double.NaN), other = scale.Share(to ?? double.NaN);
        var (left, width) = (Frame.Percent(Math.Min(one, other)), Frame.Percent(Math.Abs(other - one)));
        return double.IsFinite(one + other) ? (Markup)$"<rect class=\"{kind}\" x=\"{left}\" y=\"20%\" width=\"{width}\" height=\"60%\"/>" : null;
    }

    private static Markup Around(Scale scale, double origin, Markup? content)
    {
        var at = Frame.Percent(scale.Share(origin));
        var line = scale.Share(origin) is >= 0 and <= 1 ? (Markup)$"<g class=\"reference\"><line x1=\"{at}\" x2=\"{at}\" y2=\"100%\"/></g>" : null;
        return $"<svg aria-hidden=\"true\">{line}{content}</svg>";
    }
}
