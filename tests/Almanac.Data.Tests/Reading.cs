using System.IO.Compression;
using System.Text;
using Almanac.Data.Tables;
using Almanac.Series;

namespace Almanac.Data.Tests;

/// <summary>Reads a table and writes it in one line, as "gdp/USA 2019Q1 1.5 _ 2.5; cpi ...", each vintage after its date.</summary>
internal static class Reading
{
    public static string Of(string text, SourceSettings? settings = null) => Of(Encoding.UTF8.GetBytes(text), settings);

    public static string Of(byte[] bytes, SourceSettings? settings = null)
    {
        var content = TableReader.Read("data.csv", bytes, settings ?? new(), new(2026, 6, 15));
        var data = content.Data.Select(vintage => Line(vintage.Series));
        return string.Join(" | ", content.Vintages.Count == 0 ? data : content.Vintages.Zip(data, (date, line) => $"{date:O}: {line}"));
    }

    public static string Refusal(string text, SourceSettings? settings = null) => Assert.Throws<InputException>(() => Of(text, settings)).Message;

    public static string Line(IEnumerable<KeyValuePair<SeriesKey, TimeSeries>> series) => string.Join("; ", series
        .Select(one => $"{one.Key.Name}{(one.Key.Unit.Length > 0 ? "/" : "")}{one.Key.Unit} {one.Value.Start} "
            + $"{string.Join(' ', one.Value.Values.ToArray().Select(value => double.IsNaN(value) ? "_" : $"{value}"))}")
        .Order(StringComparer.Ordinal));

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Gzip(byte[] content, int times = 1)
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            for (var written = 0; written < times; written++)
            {
                gzip.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The smallest xlsx that holds those sheets, each given as lines of cells between bars. A formula is place=formula=result.</summary>
    public static byte[] Workbook(params (string Name, string Cells)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) => double.TryParse(text, System.Globalization.NumberStyles.Float, null, out _)
            ? $"<c><v>{text}</v></c>"
            : text.Split('=') is [var place, var formula, var result] ? $"""<c r="{place}"><f>{formula}</f><v>{result}</v></c>"""
            : $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";
        static string Rows(string cells) => string.Concat(cells.Split('\n').Select(line => $"<row>{string.Concat(line.Split('|').Select(Cell))}</row>"));
        var names = string.Concat(sheets.Select((sheet, at) => $"""<sheet name="{sheet.Name}" sheetId="{at + 1}" r:id="s{at}"/>"""));
        var links = string.Concat(sheets.Select((_, at) => $"""<Relationship Id="s{at}" Type="{Relations}/worksheet" Target="worksheets/sheet{at}.xml"/>"""));
        return Zip(
        [
            ("xl/workbook.xml", $"""<workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets>{names}</sheets><calcPr fullCalcOnLoad="1"/></workbook>"""),
            ("xl/_rels/workbook.xml.rels", $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>"""),
            .. sheets.Select((sheet, at) =>
                ($"xl/worksheets/sheet{at}.xml", $"""<worksheet xmlns="{Main}"><sheetData>{Rows(sheet.Cells)}</sheetData></worksheet>""")),
        ]);
    }
}
