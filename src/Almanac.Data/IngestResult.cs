using Almanac.Series.Vintages;

namespace Almanac.Data;

/// <summary>Where and how one source is brought up to date.</summary>
internal sealed record IngestOptions
{
    /// <summary>The pipeline file's folder, which relative paths start from.</summary>
    public required string BaseFolder { get; init; }

    /// <summary>This source's own folder in the store. The caller keeps other writers out of it.</summary>
    public required string StoreFolder { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The pipeline's units, or null for all.</summary>
    public IReadOnlyList<string>? Units { get; init; }

    /// <summary>Download nothing.</summary>
    public bool Offline { get; init; }

    /// <summary>Take in the vintages that fail their checks.</summary>
    public bool AcceptSetAside { get; init; }

    public CancellationToken Cancellation { get; init; }

    internal DateOnly Today => DateOnly.FromDateTime(Clock.GetLocalNow().DateTime);
}

/// <summary>A source after ingestion.</summary>
/// <param name="History">All its vintages.</param>
/// <param name="StoreVersion">Opens exactly this state again, whatever is ingested later.</param>
/// <param name="NewVintages">The vintages that were added or corrected.</param>
/// <param name="Warnings">What the user should know.</param>
/// <param name="Files">The files behind the vintages, whether or not they are still there.</param>
internal sealed record IngestResult(
    ISourceHistory History, int StoreVersion, IReadOnlyList<DateOnly> NewVintages, IReadOnlyList<SourceWarning> Warnings, IReadOnlyList<IngestedFile> Files)
{
    /// <summary>Whether a download failed, so that the history may be behind.</summary>
    public bool Unreachable => Warnings.Any(warning => warning.Kind == SourceWarningKind.Unreachable);
}

/// <summary>A file and the newest vintage in it.</summary>
internal sealed record IngestedFile(string Name, string Sha256, DateOnly Vintage);

/// <summary>Something about a source that does not stop a run. The message names the source or the file.</summary>
internal sealed record SourceWarning(SourceWarningKind Kind, string Message);

internal enum SourceWarningKind
{
    /// <summary>The newest vintage is older than it should be.</summary>
    Stale,

    /// <summary>The newest vintage lacks series that the one before had.</summary>
    SeriesDropped,

    /// <summary>The newest vintage changed most of the history.</summary>
    LargeRevision,

    /// <summary>A vintage failed its checks and is not used.</summary>
    SetAside,

    /// <summary>A download failed.</summary>
    Unreachable,

    /// <summary>A stored vintage was replaced because its file changed.</summary>
    Corrected,

    /// <summary>A file or column was left out, or something had to be assumed to read it.</summary>
    Reading,
}
