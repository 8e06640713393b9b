using System.Text.Json;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Cells;

/// <summary>Lays the JSON replies of FRED, the World Bank and DBnomics, and plain lists of records, out as tables.</summary>
internal static class JsonCells
{
    public static readonly string[] FredHeader = ["series", "date", "realtime_start", "realtime_end", "value"];
    public static readonly string[] WorldBankHeader = ["series", "country", "period", "value"];
    public static readonly string[] DbnomicsHeader = ["series", "period", "value"];

    public static Sheet Read(string file, string text) => Parse(file, text, root =>
    {
        var sheet = new Sheet(file);
        var line = 0;
        foreach (var row in RowsOf(file, root))
        {
            Array.ForEach(row, cell => sheet.Add(cell));
            sheet.EndRow(line++);
        }

        return sheet;
    });

    /// <summary>Reads from a JSON text, reporting a wrong syntax or shape as bad input.</summary>
    public static T Parse<T>(string file, string text, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return read(document.RootElement);
        }
        catch (JsonException problem)
        {
            throw new InputException($"{file}, line {problem.LineNumber + 1}: the JSON is malformed or cut off; download it again", problem);
        }
        catch (Exception problem)
            when (problem is InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException or FormatException or OverflowException)
        {
            throw new InputException($"{file}: the JSON lacks fields that FRED, the World Bank or DBnomics would send; save the data as CSV", problem);
        }
    }

    /// <summary>What a service's error reply says, or null if the reply is none.</summary>
    public static string? ErrorOf(JsonElement root) => root.ValueKind switch
    {
        JsonValueKind.Array when root.GetArrayLength() == 1 && Find(root[0], "message") is { ValueKind: JsonValueKind.Array } messages =>
            string.Join("; ", messages.EnumerateArray().Select(message => Text(Find(message, "value")))),
        JsonValueKind.Object when Find(root, "error_message") is { } message => Text(message),
        JsonValueKind.Object when Find(root, "errors") is { ValueKind: JsonValueKind.Array } errors && errors.GetArrayLength() > 0 =>
            string.Join("; ", errors.EnumerateArray().Select(error => Text(Find(error, "message") ?? error))),
        JsonValueKind.Object when Find(root, "series") is null && Find(root, "message") is { } message => Text(message),
        _ => null,
    };

    /// <summary>A reply of first releases only (output type 4) lacks what replaced them, so there they never expire.</summary>
    public static IEnumerable<string[]> FredRows(JsonElement root, string series) => root.GetProperty("observations").EnumerateArray()
        .Select(row => new[]
        {
            series,
            Text(row.GetProperty("date")),
            Text(row.GetProperty("realtime_start")),
            Text(Find(root, "output_type")) == "4" ? "9999-12-31" : Text(row.GetProperty("realtime_end")),
            Text(row.GetProperty("value")),
        });

    /// <summary>Countries go by their three-letter codes, as in the Bank's downloads, where the reply has them.</summary>
    public static IEnumerable<string[]> WorldBankRows(JsonElement root) => root[1].ValueKind == JsonValueKind.Null ? [] : root[1].EnumerateArray()
        .Select(row => new[]
        {
            Text(row.GetProperty("indicator").GetProperty("id")),
            Text(Find(row, "countryiso3code")) is { Length: > 0 } code ? code
                : Text(row.GetProperty("country").GetProperty("id")) is { Length: > 0 } id ? id : Text(row.GetProperty("country").GetProperty("value")),
            Text(row.GetProperty("date")),
            Text(row.GetProperty("value")),
        });

    /// <summary>The rows of each series.</summary>
    public static IEnumerable<List<string[]>> DbnomicsSeries(JsonElement root) =>
        root.GetProperty("series").GetProperty("docs").EnumerateArray().Select(series =>
    {
        var (code, periods, values) = (Text(series.GetProperty("series_code")), series.GetProperty("period"), series.GetProperty("value"));
        return periods.GetArrayLength() == values.GetArrayLength()
            ? periods.EnumerateArray().Zip(values.EnumerateArray(), (period, value) => new[] { code, Text(period), Text(value) }).ToList()
            : throw new FormatException("The periods and values of a series differ in number.");
    });

    /// <summary>A value as text, since services send numbers as numbers or as strings.</summary>
    public static string Text(JsonElement? value) => value?.ToString() ?? "";

    public static JsonElement? Find(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : null;

    private static IEnumerable<string[]> RowsOf(string file, JsonElement root)
    {
        if (ErrorOf(root) is { } error)
        {
            throw new InputException($"{file}: this is a service's error message, not data: {error}");
        }

        if (Find(root, "observations") is not null)
        {
            // The reply does not name its series.
            return FredRows(root, VintageDates.Stem(file)).Prepend(FredHeader);
        }

        if (Find(root, "series") is { } series && Find(series, "docs") is not null)
        {
            return DbnomicsSeries(root).SelectMany(rows => rows).Prepend(DbnomicsHeader);
        }

        if (root.ValueKind != JsonValueKind.Array || root.GetArrayLength() == 0 || root[0].ValueKind != JsonValueKind.Object)
        {
            throw NotATableException.For(file,
                "this JSON holds no observations from FRED, the World Bank or DBnomics, nor a list of records; save the data as CSV");
        }

        if (Find(root[0], "pages") is not null)
        {
            return WorldBankRows(root).Prepend(WorldBankHeader);
        }

        string[] names = [.. root.EnumerateArray().SelectMany(record => record.EnumerateObject()).Select(field => field.Name).Distinct()];
        Limits.Require((long)names.Length * root.GetArrayLength(), Limits.Cells, "cells", file);
        return root.EnumerateArray().Select(record => Array.ConvertAll(names, name => Text(Find(record, name)))).Prepend(names);
    }
}
