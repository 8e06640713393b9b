using Almanac.Reports.Text;
using Spectre.Console;

namespace Almanac.Reports;

/// <summary>A table for a terminal or a pipe. Cells are never read as markup or escape codes.</summary>
internal static class TerminalTable
{
    /// <summary>Columns of numbers are aligned right, and text wraps to fit <paramref name="width"/>.</summary>
    public static void Write(
        TextWriter output, bool styled, int width, string? title, IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) =>
        Write(output, styled, width, new TextTable(title ?? "", headers, [.. rows.Select(cells => new TextRow(cells))]));

    public static void Write(TextWriter output, bool styled, int width, TextTable content)
    {
        var console = ConsoleOn(output, styled, width);
        var bold = new Style(decoration: Decoration.Bold);
        var table = new Table { Border = styled ? TableBorder.Rounded : TableBorder.Ascii2 };
        for (var column = 0; column < content.Headers.Count; column++)
        {
            // A figure split over two lines would be misread, so only text gives way.
            var figures = content.HoldsNumbers(column);
            table.AddColumn(new TableColumn(Cell(content.Headers[column], bold)) { Alignment = figures ? Justify.Right : Justify.Left, NoWrap = figures });
        }

        foreach (var row in content.Rows)
        {
            table.AddRow(row.Cells.Select(text => Cell(text, Style.Plain)));
        }

        WriteLine(console, content.Title, bold);
        console.Write(table);
        WriteLine(console, content.Note, new Style(decoration: Decoration.Dim));
    }

    private static void WriteLine(IAnsiConsole console, string? text, Style style)
    {
        if (!string.IsNullOrEmpty(text))
        {
            console.Write(Cell(text, style));
            console.WriteLine();
        }
    }

    private static Spectre.Console.Text Cell(string text, Style style) => new(PlainText.OneLine(text), style);

    private static IAnsiConsole ConsoleOn(TextWriter output, bool styled, int width)
    {
        const int Narrowest = 40;
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = styled ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = styled ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,

            // The default enrichers would turn escape codes back on wherever a CI system's variables are set.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Math.Max(Narrowest, width);
        console.Profile.Capabilities.Unicode = styled;
        return console;
    }
}
