namespace Almanac.Pipelines.Storage;

/// <summary>The folder that holds all state and results.</summary>
internal sealed record Home(string Folder)
{
    public string Ledger => Path.Combine(Folder, "ledger.db");

    /// <summary>The folder given, else <c>ALMANAC_HOME</c>, else <c>./.almanac</c>.</summary>
    public static Home At(string? folder) =>
        new(Path.GetFullPath(folder ?? (Environment.GetEnvironmentVariable("ALMANAC_HOME") is { Length: > 0 } set ? set : ".almanac")));

    public string Store(string pipeline, string source) => Path.Combine(Folder, "store", pipeline, source);

    public string Cache(string pipeline) => Path.Combine(Folder, "cache", pipeline);

    public string Runs(string pipeline) => Path.Combine(Folder, "runs", pipeline);

    /// <summary>Where a run is written before it is published. It is outside the runs folder, so readers never see a partial run.</summary>
    public string Staging(string pipeline) => Path.Combine(Folder, "staging", pipeline);

    public string Lock(string pipeline) => Path.Combine(Folder, "locks", pipeline + ".lock");
}
