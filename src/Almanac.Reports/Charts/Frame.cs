using Almanac.Reports.Html;

namespace Almanac.Reports.Charts;

/// <summary>
/// Places values in a chart of any size. Paths lie on a grid that is stretched to fit, while text and symbols are placed by
/// percentages, so that a chart fills a phone or a page without a script and its letters keep their size.
/// </summary>
internal sealed record Frame(Scale X, Scale Y)
{
    private const int Width = 2000;
    private const int Height = 500;

    public static Markup Stretched(Markup? paths) => $"<svg viewBox=\"0 0 {Width} {Height}\" preserveAspectRatio=\"none\">{paths}</svg>";

    public static string Percent(double share) => $"{Math.Round(100 * share, 1) + 0.0}%";

    public string Left(double x) => Percent(X.Share(x));

    public string Top(double y) => Percent(1 - Y.Share(y));

    /// <summary>Path data through the points, which breaks at a missing value. Steps are relative, which keeps them short.</summary>
    public Markup Path(IEnumerable<(double X, double Y)> points)
    {
        var path = new Markup(0, 0);
        (int X, int Y)? pen = null;
        foreach (var (x, y) in points)
        {
            (int X, int Y)? next = double.IsFinite(y) ? ((int)Math.Round(Width * X.Share(x)), (int)Math.Round(Height * (1 - Y.Share(y)))) : null;
            if (next is { } to)
            {
                // A first step of no length makes a lone point show as a dot.
                path.AppendFormatted(pen is { } from ? $" {to.X - from.X} {to.Y - from.Y}" : $"M{to.X} {to.Y}l0 0");
            }

            pen = next;
        }

        return path;
    }
}
