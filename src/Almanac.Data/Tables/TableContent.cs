using Almanac.Data.Settings;

namespace Almanac.Data.Tables;

/// <summary>What a file holds.</summary>
/// <param name="Format">The layout recognised.</param>
/// <param name="Vintages">The dates of the vintages that the table itself lists; empty if it lists none.</param>
/// <param name="Data">One dataset for each of those vintages, or just one. They are built on demand.</param>
internal sealed record TableContent(SourceFormat Format, IReadOnlyList<DateOnly> Vintages, IEnumerable<Dataset> Data)
{
    /// <summary>The day of publication that the titles state.</summary>
    public DateOnly? Published { get; init; }

    /// <summary>Units outside the pipeline's that have contradictory rows. It is complete once <see cref="Data"/> has been read.</summary>
    public IEnumerable<string> DoubtfulUnits { get; init; } = [];

    /// <summary>The worksheet that was read.</summary>
    public string? Sheet { get; init; }

    /// <summary>The roles that the columns were given.</summary>
    public ColumnSettings Columns { get; init; } = new();

    /// <summary>What the user should know about how it was read.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];
}
