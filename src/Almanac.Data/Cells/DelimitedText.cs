using System.Text.RegularExpressions;
using Almanac.Data.Text;
using Almanac.Series;
using Sylvan.Data.Csv;

namespace Almanac.Data.Cells;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static partial class DelimitedText
{
    private const int SampledLines = 200;

    public static char? SeparatorNamed(string name) => name switch
    {
        "tab" or "\\t" => '\t',
        "space" => ' ',
        [var mark] when char.IsAscii(mark) && !char.IsLetterOrDigit(mark) && mark is not ('"' or '\n' or '\r' or '\0' or '.') => mark,
        _ => null,
    };

    public static Sheet Read(string file, string text, string? separatorName, string? assumption)
    {
        text = text.Contains('\r') ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
        Limits.Require(text.AsSpan().Count('\n'), Limits.Rows, "rows", file);
        var separator = separatorName is null ? Declared(text) ?? Detect(text) : SeparatorNamed(separatorName)!.Value;
        if (separator == ' ')
        {
            (text, separator) = (Gap().Replace(text, match => match.Index == 0 || text[match.Index - 1] == '\n' ? "" : "\t"), '\t');
        }

        // The reader sets up each column of the first line before any cell is counted. The margin is for separators inside quotes.
        Limits.Require(text.AsSpan(0, Math.Max(0, text.IndexOf('\n'))).Count(separator) / 4, Limits.Columns, "columns", file);

        // A quote opens a cell only as its first character, so padding after the separator must go.
        text = text.Contains($"{separator} \"", StringComparison.Ordinal) ? text.Replace($"{separator} \"", $"{separator}\"") : text;
        var sheet = new Sheet(file, capacity: text.Length) { Separator = separator, Assumption = assumption };
        try
        {
            Split(text, separator, sheet);
        }
        catch (CsvRecordTooLargeException)
        {
            Limits.Require(long.MaxValue, Limits.LineCharacters, "characters a line (an unclosed quote makes one line of the rest)", file);
        }
        catch (CsvFormatException problem)
        {
            throw new InputException($"{file}, line {problem.RowNumber}: a quote is out of place; close it, or double it inside a quoted cell", problem);
        }

        return sheet;
    }

    private static void Split(string text, char separator, Sheet sheet)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            Comment = '\0',
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = Limits.LineCharacters,
        };
        using var reader = CsvDataReader.Create(new StringReader(text), options);
        int line = 1, position = 0, fields = 0, fieldsBefore = 0;
        while (reader.Read())
        {
            // The reader counts records. Messages need lines, and a record may span several or follow empty ones.
            var record = reader.GetRawRecordSpan().Trim('\n');
            for (; !record.IsEmpty && position < text.Length && text[position] == '\n'; position++)
            {
                line++;
            }

            var breaks = record.Count('\n');
            if (breaks > 0 && record.Count('"') % 2 == 1)
            {
                throw new InputException($"{sheet.File}, line {line}: a quote is opened and never closed; close or remove it");
            }

            for (var field = 0; field < reader.RowFieldCount; field++)
            {
                sheet.Add(reader.GetFieldSpan(field));
            }

            sheet.EndRow(line);
            (line, position, fieldsBefore, fields) = (line + breaks, position + record.Length, fields, reader.RowFieldCount);
        }

        sheet.EndsAbruptly = fields < fieldsBefore && !text.AsSpan().TrimEnd(" \t\u001A").EndsWith('\n');
    }

    // Excel's "sep=;" line, or the character after SDMX-CSV's first word.
    private static char? Declared(ReadOnlySpan<char> text) => text switch
    {
        ['s', 'e', 'p', '=', var mark, '\n', ..] => SeparatorNamed(mark.ToString()),
        _ when text.StartsWith("STRUCTURE[") && text.Length > 12 => SeparatorNamed(text[12].ToString()),
        _ => null,
    };

    // The right separator is the one that sets most numbers and periods free: "2019;1,5;2,5" has three by semicolons and one by commas.
    private static char Detect(string text)
    {
        var start = text.AsSpan(0, Math.Min(text.Length, 1 << 16));
        var end = text.AsSpan(Math.Max(start.Length, text.Length - (1 << 13)));
        List<string> lines = [.. start.ToString().Split('\n').Take(SampledLines), .. end.ToString().Split('\n').Skip(1).TakeLast(SampledLines / 4)];
        var best = "\t;|,".Select(mark => (Mark: mark, Score: lines.Sum(line => Score(line, mark)))).MaxBy(candidate => candidate.Score);
        var spaced = lines.Count(line => !line.Contains(best.Mark) && Score(line, ' ') > 1);
        return spaced > lines.Count(line => Score(line, best.Mark) > 0) ? ' ' : best.Score > 0 ? best.Mark : ',';
    }

    private static int Score(ReadOnlySpan<char> line, char separator)
    {
        const int SampledCells = 24;
        int score = 0, cells = 0, start = 0;
        var quoted = false;
        for (var at = 0; at <= line.Length && cells < SampledCells; at++)
        {
            quoted ^= at < line.Length && line[at] == '"';
            if (at == line.Length || (line[at] == separator && !quoted))
            {
                var cell = line[start..at].Trim().Trim('"');
                score += NumberText.IsNumber(cell) || PeriodText.Parse(cell) is not null ? 1 : 0;
                (cells, start) = (cells + (cell.IsEmpty && separator == ' ' ? 0 : 1), at + 1);
            }
        }

        return cells > 1 ? score : 0;
    }

    [GeneratedRegex("[ \t]+")]
    private static partial Regex Gap();
}
