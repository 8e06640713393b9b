using Almanac.Reports.Text;
using Spectre.Console;

namespace Almanac.Reports;

/// <summary>A table for a terminal or a pipe. Cells are never read as markup or escape codes.</summary>
internal static class TerminalTable
{
    /// <summary>Columns of numbers are aligned right, and text wraps to fit <paramref name="width"/>.</summary>
    public static void Write(TextWriter output, bool styled, int width, string? title, IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        var console = ConsoleOn(output, styled, width);
        var bold = new Style(decoration: Decoration.Bold);
        var cells = rows.ToList();
        var table = new Table { Border = styled ? TableBorder.Rounded : TableBorder.Ascii2 };
        for (var index = 0; index < headers.Count; index++)
        {
            var numbers = cells.TrueForAll(row => index >= row.Count || IsNumber(row[index]));
            table.AddColumn(new TableColumn(Cell(headers[index], bold)) { Alignment = numbers && index > 0 ? Justify.Right : Justify.Left });
        }

        foreach (var row in cells)
        {
            table.AddRow(row.Select(text => Cell(text, Style.Plain)));
        }

        if (title is not null)
        {
            console.Write(Cell(title, bold));
            console.WriteLine();
        }

        console.Write(table);
    }

    private static Spectre.Console.Text Cell(string text, Style style) => new(PlainText.OneLine(text), style);

    private static bool IsNumber(string text) => text.AsSpan().TrimStart("+-<") is [] or [>= '0' and <= '9', ..];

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
