namespace Almanac.Series.Vintages;

/// <summary>Every vintage of one source. Safe to read from several threads.</summary>
internal interface ISourceHistory
{
    /// <summary>The dates of the vintages, oldest first, each once.</summary>
    IReadOnlyList<DateOnly> Vintages { get; }

    /// <summary>Every series that any vintage has.</summary>
    IReadOnlyCollection<string> SeriesNames { get; }

    /// <summary>The series of the vintage with that date, which must be one of <see cref="Vintages"/>. Values may be built lazily.</summary>
    IReadOnlyDictionary<string, Panel> Read(DateOnly vintage);

    /// <summary>A cheap fingerprint of that vintage and all earlier ones, which later vintages never change.</summary>
    string Digest(DateOnly vintage);
}
