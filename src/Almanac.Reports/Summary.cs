using System.Text;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports;

/// <summary>A run in a page of Markdown: the report's first screen, its main tables and its warnings.</summary>
internal static class Summary
{
    public static string Markdown(RunReport report)
    {
        var run = new RunIndex(report);
        List<string> blocks =
            [$"# {Escaped(report.Pipeline)}", Escaped(Words.Sentences(report.Description)), $"Forecasts from the data of {Words.Date(run.Origin)}."];
        foreach (var view in Digest.Views(run))
        {
            blocks.Add($"## {Escaped(view.Subject)}, by {Escaped(view.ModelLabel)}");
            blocks.AddRange(Answers.For(view).Select(answer => $"**{answer.Question}** {Escaped(answer.Text)}"));
            blocks.AddRange(Digest.Tables(view).Select(table => Table("###", table)));
        }

        blocks.AddRange(Digest.OtherVariables(run).Select(table => Table("##", table)));
        blocks.Add(List("Findings", Digest.Findings(run).SelectMany(one => one.Findings, (one, finding) => $"{one.Models}: {finding}")));
        blocks.Add(List("Warnings", report.Warnings.Select(Words.Sentence)));
        blocks.Add($"Run {Escaped(report.RunId)}, Almanac {Escaped(report.Version)}.");
        return string.Join("\n\n", blocks.Where(block => block.Length > 0)) + "\n";
    }

    /// <summary>Text that CommonMark and GitHub's extensions show as it is: no emphasis, link, tag, cell border or list.</summary>
    internal static string Escaped(string text)
    {
        var line = PlainText.OneLine(text).Trim();
        var escaped = new StringBuilder();
        for (var index = 0; index < line.Length; index++)
        {
            escaped.Append(IsSyntax(line, index) ? "\\" : "").Append(line[index]);
        }

        return escaped.ToString();
    }

    private static bool IsSyntax(string line, int index)
    {
        ReadOnlySpan<char> before = line.AsSpan(0, index), after = line.AsSpan(index + 1);
        return line[index] switch
        {
            '\\' or '`' or '*' or '[' or ']' or '<' or '>' or '&' or '|' or '~' or '#' or '$' or '@' => true,
            '_' => !(before is [.., var left] && after is [var right, ..] && char.IsLetterOrDigit(left) && char.IsLetterOrDigit(right)),
            '-' or '+' or '=' => index == 0 && after is not [>= '0' and <= '9', ..],
            '.' or ')' => before.EndsWith("www", StringComparison.OrdinalIgnoreCase)
                || (!before.ContainsAnyExceptInRange('0', '9') && after is [] or [' ', ..]),
            ':' => after.StartsWith("//"),
            _ => false,
        };
    }

    private static string List(string title, IEnumerable<string> items)
    {
        const int Most = 20;
        var all = items.ToList();
        var more = all.Count > Most ? $"\n- And {all.Count - Most} more, in the report." : "";
        return all.Count == 0 ? "" : $"## {title}\n\n{string.Join('\n', all.Take(Most).Select(item => $"- {Escaped(item)}"))}{more}";
    }

    private static string Table(string level, TextTable table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        string[] lines =
        [
            $"{level} {Escaped(table.Title)}\n",
            Line(table.Headers.Select(Escaped)),
            Line(table.Headers.Select((_, column) => table.HoldsNumbers(column) ? "--:" : ":--")),
            .. table.Rows.Select(row => Line(row.Cells.Select(Escaped))),
        ];
        return string.Join('\n', lines) + (table.Note is null ? "" : $"\n\n{Escaped(table.Note)}");
    }
}
