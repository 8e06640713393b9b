using Almanac.Series;

namespace Almanac.Pipelines.Storage;

/// <summary>The folder that holds all state and results.</summary>
internal sealed record Home(string Folder)
{
    /// <summary>Covers the layout. The ledger, the store's files and the manifests each carry a format of their own.</summary>
    public const int CurrentFormat = 1;

    /// <summary>A cluster's PostgreSQL, which then holds the ledger and the schedules.</summary>
    public string? Database { get; init; }

    public string Ledger => Path.Combine(Folder, "ledger.db");

    public bool HasLedger => Database is not null || File.Exists(Ledger);

    public string Schedules => Path.Combine(Folder, "schedules.db");

    /// <summary>The last good text of each pipeline that the worker serves.</summary>
    public string LastGood => Path.Combine(Folder, "served");

    public string WorkerLock => Path.Combine(Folder, "locks", ".worker");

    private string FormatFile => Path.Combine(Folder, "format");

    /// <summary>The folder given, else <c>ALMANAC_HOME</c>, else <c>./.almanac</c>; with the database in <c>ALMANAC_DATABASE</c>.</summary>
    public static Home At(string? folder) =>
        new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder ?? Set("ALMANAC_HOME") ?? ".almanac"))) { Database = Set(Postgres.Variable) };

    public string Stores(string pipeline) => Path.Combine(Folder, "store", pipeline);

    public string Store(string pipeline, string source) => Path.Combine(Stores(pipeline), source);

    public string Cache(string pipeline) => Path.Combine(Folder, "cache", pipeline);

    public string Runs(string pipeline) => Path.Combine(Folder, "runs", pipeline);

    /// <summary>Where a run is written before it is published. It is outside the runs folder, so readers never see a partial run.</summary>
    public string Staging(string pipeline) => Path.Combine(Folder, "staging", pipeline);

    public string Lock(string pipeline) => Path.Combine(Folder, "locks", pipeline + ".lock");

    /// <exception cref="InputException">A newer version has written here.</exception>
    public void RequireKnownFormat()
    {
        if (File.Exists(FormatFile) && File.ReadAllText(FormatFile).Trim() is var format && format != $"{CurrentFormat}")
        {
            throw int.TryParse(format, out var number) && number > CurrentFormat
                ? TooNew(Folder, number, CurrentFormat)
                : new InputException($"{FormatFile} should hold the number of the home's format; restore it from a backup, or use another --home");
        }
    }

    /// <summary>Creates the folder, and marks it with its format.</summary>
    /// <exception cref="InputException">A newer version has written here.</exception>
    public void Prepare()
    {
        RequireKnownFormat();
        if (!File.Exists(FormatFile))
        {
            Directory.CreateDirectory(Folder);
            Durable.WriteText(FormatFile, $"{CurrentFormat}\n");
        }
    }

    public static InputException TooNew(string what, int format, int known) =>
        new($"{what} has format {format}, from a newer version of Almanac; this one reads up to {known}. Upgrade Almanac, or restore a backup from before the upgrade");

    // The database's address holds its password.
    public override string ToString() => Folder;

    private static string? Set(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null;
}
