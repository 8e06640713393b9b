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

    /// <summary>Path data through the points. Steps are relative, which keeps them short.</summary>
    public Markup Path(IEnumerable<Point> points)
    {
        var (path, left, top, lead) = (new Markup(0, 0), 0, 0, "M");
        foreach (var point in points)
        {
            var (x, y) = ((int)Math.Round(Width * X.Share(point.X)), (int)Math.Round(Height * (1 - Y.Share(point.Y))));
            path.AppendLiteral(lead);
            path.AppendFormatted(x - left);
            path.AppendLiteral(" ");
            path.AppendFormatted(y - top);
            (left, top, lead) = (x, y, lead == "M" ? "l" : " ");
        }

        return path;
    }
}
