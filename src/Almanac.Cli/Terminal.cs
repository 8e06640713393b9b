using Almanac.Pipelines;
using Almanac.Reports;
using Almanac.Reports.Text;

namespace Almanac.Cli;

/// <summary>Where a command's results and complaints go.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Styled = false)
{
    private const int PipedWidth = 160;

    public int Width => Styled && Console.WindowWidth > 0 ? Console.WindowWidth : PipedWidth;

    public static Terminal Standard() =>
        new(Console.Out, Console.Error, !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")));

    /// <summary>A path as short as it can be written from the current folder.</summary>
    public static string Shorten(string path) => Path.GetRelativePath(".", path) is var relative && !relative.StartsWith("..", StringComparison.Ordinal) ? relative : path;

    public void Say(string text = "") => WriteLines(Out, text);

    public void Complain(string text) => WriteLines(Error, text);

    public void Complain(IEnumerable<string> lines) => lines.ToList().ForEach(Complain);

    public void Table(string? title, IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) => TerminalTable.Write(Out, Styled, Width, title, headers, rows);

    private static void WriteLines(TextWriter writer, string text)
    {
        foreach (var line in Secrets.Mask(text).Split('\n'))
        {
            writer.WriteLine(PlainText.OneLine(line));
        }
    }
}
