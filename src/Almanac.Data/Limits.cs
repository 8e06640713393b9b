using Almanac.Series;

namespace Almanac.Data;

/// <summary>The most that one data file may hold. They lie above real use and keep a damaged file from exhausting the machine.</summary>
internal static class Limits
{
    public const long FileBytes = 500L << 20;
    public const long UnpackedBytes = 500L << 20;
    public const int ArchiveEntries = 20_000;
    public const int Rows = 5_000_000;
    public const int Columns = 20_000;
    public const long Cells = 100_000_000;
    public const int LineCharacters = 4_000_000;
    public const int Series = 500_000;
    public const int Vintages = 50_000;

    /// <summary>Periods from the first observation to the last, summed over the series of one vintage.</summary>
    public const long Periods = 50_000_000;

    /// <exception cref="InputException">The count is over the limit.</exception>
    public static void Require(long count, long limit, string what, string file)
    {
        if (count > limit)
        {
            throw Exceeded($"{limit:N0} {what}", file);
        }
    }

    /// <exception cref="InputException">The size is over the limit.</exception>
    public static void RequireBytes(long bytes, long limit, string what, string file)
    {
        if (bytes > limit)
        {
            throw Exceeded($"{limit >> 20} MB {what}", file);
        }
    }

    private static InputException Exceeded(string limit, string file) =>
        new($"{file}: over the limit of {limit}; split the file, or export only the series that the pipeline needs");
}
