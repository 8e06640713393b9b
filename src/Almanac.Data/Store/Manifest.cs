using System.Text.Json.Serialization;
using Almanac.Series;

namespace Almanac.Data.Store;

/// <summary>What one commit adds to the store's index. It travels in the footer of the commit's Parquet file, so one rename publishes both.</summary>
/// <param name="Files">Files seen, each replacing any earlier entry with its id.</param>
/// <param name="Releases">Vintages, each replacing any earlier entry with its part and date.</param>
/// <param name="Catalogues">The distinct lists of series that those vintages have.</param>
/// <param name="Runs">Which series the rows belong to, in their order, so that reading needs no column of text.</param>
internal sealed record Manifest(List<StoredFile> Files, List<StoredRelease> Releases, List<Dictionary<string, SeriesNote>> Catalogues, List<StoredRun> Runs);

/// <summary>A source file as it was last read.</summary>
/// <param name="Id">Stays the same when the file is moved.</param>
/// <param name="Location">Its path from the pipeline's folder.</param>
internal sealed record StoredFile(int Id, string Location)
{
    public string Sha256 { get; init; } = "";

    /// <summary>The reading settings that it was read with.</summary>
    public string Reading { get; init; } = "";

    /// <summary>The sequence of vintages that it feeds. Dated files with the same series share one; any other file has its own.</summary>
    public string Part { get; init; } = "";

    /// <summary>Its name without the date, if that date is its vintage.</summary>
    public string? Family { get; init; }

    /// <summary>Its newest vintage.</summary>
    public DateOnly? Vintage { get; init; }

    /// <summary>Whether its vintages are out of use because the source's path no longer covers it.</summary>
    public bool Dormant { get; init; }

    /// <summary>The units, a line each, whose contradictory rows were let pass because the pipeline did not use them.</summary>
    public string? DoubtfulUnits { get; init; }

    /// <summary>Why it, or some of its vintages, failed the checks.</summary>
    public string? SetAside { get; init; }
}

/// <summary>One vintage of one part.</summary>
internal sealed record StoredRelease(string Part, DateOnly Date, string Hash, int File, int Catalogue);

/// <summary>Consecutive rows of one series in one row group.</summary>
internal sealed record StoredRun(string Part, string Series, string Unit, Frequency Frequency, int Group, int Rows);

[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(Services.Validators))]
[JsonSerializable(typeof(Dictionary<string, string>))]
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
internal sealed partial class StoreJson : JsonSerializerContext;
