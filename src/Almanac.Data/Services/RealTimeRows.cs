using Almanac.Data.Cells;

namespace Almanac.Data.Services;

/// <summary>
/// A series in ALFRED's long form, each value with the days from and through which it was current. The service clips those
/// days to the window asked for, so a value that spans two windows is stitched together again.
/// </summary>
internal sealed class RealTimeRows
{
    private readonly string id;
    private readonly List<Row> rows = [];

    /// <summary>Goes on from an earlier file of <see cref="ToCsv"/>, if there is one.</summary>
    public RealTimeRows(string id, string name, byte[]? saved)
    {
        this.id = id;
        if (saved is not null && SheetReader.Open(name, saved, new()).First() is { Columns: 5 } sheet && sheet[0, 2].SequenceEqual(JsonCells.FredHeader[2]))
        {
            rows.AddRange(Enumerable.Range(1, sheet.Rows - 1).Select(row => Parse([.. Enumerable.Range(0, 5).Select(column => sheet.Text(row, column))])));
        }
    }

    /// <summary>The newest vintage, or null.</summary>
    public DateOnly? Newest => rows.Count == 0 ? null : rows.Max(row => row.From);

    /// <summary>Takes the rows of a window, which replace all that is known from its start on.</summary>
    public void Add(DateOnly start, List<string[]> window)
    {
        rows.RemoveAll(row => row.From >= start);
        var open = new Dictionary<string, int>();
        for (var at = 0; at < rows.Count; at++)
        {
            if (rows[at].Through >= start.AddDays(-1))
            {
                rows[at] = rows[at] with { Through = start.AddDays(-1) };
                open[rows[at].Date] = at;
            }
        }

        foreach (var row in window.Select(Parse).Where(row => row.Through >= start))
        {
            if (row.From <= start && open.TryGetValue(row.Date, out var at) && rows[at].Value == row.Value)
            {
                rows[at] = rows[at] with { Through = row.Through };
            }
            else
            {
                rows.Add(row.From < start ? row with { From = start } : row);
            }
        }
    }

    public byte[] ToCsv() => Archive.Csv(rows.OrderBy(row => row.Date, StringComparer.Ordinal).ThenBy(row => row.From)
        .Select(row => (string[])[id, row.Date, $"{row.From:O}", $"{row.Through:O}", row.Value]).Prepend(JsonCells.FredHeader));

    private Row Parse(string[] cells) => DateOnly.TryParseExact(cells[2], "O", out var from) && DateOnly.TryParseExact(cells[3], "O", out var through)
        ? new(cells[1], from, through, cells[4])
        : throw new DownloadException(
            $"FRED's {id} has the real-time dates '{cells[2]}' and '{cells[3]}', which are no dates; delete {id}_alfred.csv to fetch it anew");

    private sealed record Row(string Date, DateOnly From, DateOnly Through, string Value);
}
