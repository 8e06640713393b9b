namespace Almanac.Series.Vintages;

/// <summary>A source's vintages under its name in the pipeline.</summary>
internal sealed record Source(string Name, ISourceHistory History, PublicationLag? Lag = null)
{
    /// <summary>The date of the newest vintage on or before a day, or null.</summary>
    public DateOnly? VintageAt(DateOnly day)
    {
        var vintages = History.Vintages;
        int low = 0, high = vintages.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = vintages[middle] <= day ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? null : vintages[low - 1];
    }

    /// <summary>The vintage that an origin reads: the newest by then, or the first one if a lag allows cutting it back.</summary>
    public DateOnly? VintageRead(DateOnly origin) => VintageAt(origin) ?? (Lag is not null && History.Vintages.Count > 0 ? History.Vintages[0] : null);
}
