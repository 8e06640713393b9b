using Almanac.Reports.Html;
using Almanac.Series;

namespace Almanac.Reports.Charts;

/// <summary>The style sheet's classes for marks. Each differs from the others in dash, width, pattern or shape as well as in colour.</summary>
internal static class Ink
{
    public const string Observed = "observed";
    public const string Chosen = "model";
    public const string Benchmark = "benchmark";
    public const string Other = "other";
    public const string Outer = "outer";
    public const string Inner = "inner";

    /// <summary>How many series can be told apart.</summary>
    public const int Distinct = 6;

    public static string Series(int index) => $"s{index % Distinct}";
}

/// <summary>A value at a position, or with <see cref="Base"/> a span from one value to another.</summary>
internal sealed record Point(double X, double Y, double Base = double.NaN)
{
    public Point(Period period, double? value, double? from = null)
        : this(period.Index, value ?? double.NaN, from ?? double.NaN)
    {
    }

    /// <summary>Whether it only joins one series to another, so that hovering passes over it.</summary>
    public bool Silent { get; init; }
}

/// <summary>One named series in a chart.</summary>
internal abstract record Mark(string Name, string Ink, IReadOnlyList<Point> Points)
{
    /// <summary>Its entry in the legend, which several marks may share; null for none.</summary>
    public string? Legend { get; init; } = Name;

    /// <summary>Whether hovering shows its values.</summary>
    public bool HasTips { get; init; } = true;

    /// <summary>A sample, 24 by 12 pixels.</summary>
    public abstract Markup Swatch { get; }

    public abstract Markup? Draw(Frame frame);

    public virtual string Tip(Point point, Func<double?, string> figure) => figure(point.Y);

    /// <summary>The points, split wherever a value is missing.</summary>
    protected List<List<Point>> Stretches(Func<Point, double> value)
    {
        List<List<Point>> stretches = [[]];
        foreach (var point in Points)
        {
            if (double.IsFinite(value(point)))
            {
                stretches[^1].Add(point);
            }
            else if (stretches[^1].Count > 0)
            {
                stretches.Add([]);
            }
        }

        return stretches.FindAll(points => points.Count > 0);
    }
}

internal sealed record Line(string Name, string Ink, IReadOnlyList<Point> Points) : Mark(Name, Ink, Points)
{
    public override Markup Swatch => $"<path class=\"line {Ink}\" d=\"M1 6H23\"/>";

    public override Markup Draw(Frame frame)
    {
        var stretches = Stretches(point => point.Y);
        var lone = stretches.Where(points => points is [{ Silent: false }]).Select(points => points[0]).ToList();
        var path = Markup.Each(stretches, points => frame.Path(points));
        return $"{Frame.Stretched($"<path class=\"line {Ink}\" d=\"{path}\"/>")}{(lone.Count > 0 ? new Symbols(Name, Ink, lone).Draw(frame) : null)}";
    }
}

internal sealed record Band(string Name, string Ink, IReadOnlyList<Point> Points) : Mark(Name, Ink, Points)
{
    public override Markup Swatch => $"<rect class=\"band {Ink}\" width=\"24\" height=\"12\"/>";

    // Out along the upper edge and back along the lower. A lone value gets a little width, or it would have no area.
    public override Markup Draw(Frame frame)
    {
        var outlines = Stretches(point => point.Y + point.Base)
            .Select(points => points is [var lone] ? [lone with { X = lone.X - 0.25 }, lone with { X = lone.X + 0.25 }] : points)
            .Select(points => frame.Path(points.Concat(Enumerable.Reverse(points).Select(point => point with { Y = point.Base }))));
        return Frame.Stretched($"<path class=\"band {Ink}\" d=\"{Markup.Join(outlines)}\"/>");
    }

    public override string Tip(Point point, Func<double?, string> figure) =>
        double.IsFinite(point.Base + point.Y) ? $"{figure(point.Base)} to {figure(point.Y)}" : "";
}

/// <summary>Symbols of a shape that the page defines: <c>dot</c>, <c>ring</c> or <c>cross</c>.</summary>
internal sealed record Symbols(string Name, string Ink, IReadOnlyList<Point> Points, string Shape = "dot") : Mark(Name, Ink, Points)
{
    public override Markup Swatch => $"<use class=\"symbol {Ink}\" href=\"#{Shape}\" x=\"12\" y=\"6\"/>";

    public override Markup Draw(Frame frame) => $"<g class=\"symbol {Ink}\">{Markup.Each(
        Points.Where(point => double.IsFinite(point.Y)), point => $"<use href=\"#{Shape}\" x=\"{frame.Left(point.X)}\" y=\"{frame.Top(point.Y)}\"/>")}</g>";
}

/// <summary>Bars from each point's base to its value.</summary>
internal sealed record Bars(string Name, string Ink, IReadOnlyList<Point> Points, double Width = 0.7) : Mark(Name, Ink, Points)
{
    public override Markup Swatch => $"<rect class=\"bar {Ink}\" width=\"24\" height=\"12\"/>";

    /// <summary>Piles series of values at positions 0, 1 and so on: positive values upwards from zero, negative ones downwards.</summary>
    public static IReadOnlyList<Bars> Stacked(IReadOnlyList<(string Name, double[] Values)> series)
    {
        var tops = new Dictionary<(int Position, bool Up), double>();
        Point Pile(double value, int position)
        {
            var from = tops.GetValueOrDefault((position, value > 0));
            return new(position, tops[(position, value > 0)] = from + value, from);
        }

        return [.. series.Select((one, index) => new Bars(
            one.Name, Charts.Ink.Series(index), [.. one.Values.Index().Where(value => value.Item != 0).Select(value => Pile(value.Item, value.Index))]))];
    }

    public override Markup Draw(Frame frame) => $"<g class=\"bar {Ink}\">{Markup.Each(Points, point => Bar(frame, point))}</g>";

    public override string Tip(Point point, Func<double?, string> figure) => figure(point.Y - point.Base);

    private Markup Bar(Frame frame, Point point)
    {
        var (width, height) =
            (Frame.Percent(Width / (frame.X.High - frame.X.Low)), Frame.Percent(Math.Abs(point.Y - point.Base) / (frame.Y.High - frame.Y.Low)));
        return $"<rect x=\"{frame.Left(point.X - (Width / 2))}\" y=\"{frame.Top(Math.Max(point.Y, point.Base))}\" width=\"{width}\" height=\"{height}\"/>";
    }
}
