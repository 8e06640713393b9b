namespace Almanac.Data.Services;

/// <summary>Gathers a paged reply, and refuses one whose pages do not add up.</summary>
internal sealed class Pages<T>(string what)
{
    private int? total;

    public List<T> Items { get; } = [];

    public int Count { get; private set; }

    public bool IsComplete => Items.Count >= total;

    public void Add((int Total, List<T> Items) page)
    {
        Limits.Require(page.Total, Limits.Rows, "rows", what);
        Items.AddRange(page.Items);
        Count++;
        if ((total ??= page.Total) != page.Total || Items.Count > total || (page.Items.Count == 0 && !IsComplete))
        {
            throw new DownloadException($"{what} came with {Items.Count} of {total} rows, so it was cut off or changed meanwhile; try again");
        }
    }
}
