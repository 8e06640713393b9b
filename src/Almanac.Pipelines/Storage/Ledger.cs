using System.Data.Common;
using System.Globalization;
using Almanac.Series;
using Almanac.Series.Settings;
using Microsoft.Data.Sqlite;

namespace Almanac.Pipelines.Storage;

internal enum RunStatus
{
    Running,

    /// <summary>Published, with every model and source in order.</summary>
    Done,

    /// <summary>Published, but a model failed on the newest data or a source could not be reached.</summary>
    Degraded,

    /// <summary>Nothing was new, so the last published run still stands.</summary>
    Unchanged,

    Failed,

    /// <summary>Stopped or killed before it could publish.</summary>
    Interrupted,
}

/// <summary>One attempt to run a pipeline. <paramref name="Published"/> is the run that holds its results.</summary>
internal sealed record LedgerEntry(
    string Pipeline, DateTimeOffset Started, RunStatus Status, double? Seconds = null, DateOnly? Origin = null, string? Published = null, string? Message = null);

/// <summary>The record of every attempt, in SQLite.</summary>
internal sealed class Ledger : IDisposable
{
    public const int CurrentFormat = 1;

    private readonly DbConnection connection;

    private Ledger(DbConnection connection) => this.connection = connection;

    /// <exception cref="InputException">The ledger is from a newer version.</exception>
    public static Ledger Open(Home home)
    {
        Directory.CreateDirectory(home.Folder);
        var ledger = new Ledger(new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = home.Ledger, Pooling = false }.ToString()));
        try
        {
            ledger.connection.Open();
            ledger.Prepare(home);
            return ledger;
        }
        catch
        {
            ledger.Dispose();
            throw;
        }
    }

    /// <summary>Records the start of an attempt. The caller holds the pipeline's lock, so any other that seems to be running has died.</summary>
    public long Begin(string pipeline, DateTimeOffset started)
    {
        Execute("UPDATE runs SET status = 'interrupted' WHERE pipeline = @p0 AND status = 'running'", pipeline);
        return Convert.ToInt64(Execute("INSERT INTO runs (pipeline, started, status) VALUES (@p0, @p1, 'running') RETURNING id", pipeline, $"{started.ToUniversalTime():O}"));
    }

    public void Finish(long id, LedgerEntry entry) => Execute(
        "UPDATE runs SET status = @p1, seconds = @p2, origin = @p3, published = @p4, message = @p5 WHERE id = @p0",
        id, Spelling.Of(entry.Status), entry.Seconds, entry.Origin?.ToString("O"), entry.Published, entry.Message);

    /// <summary>The newest attempts first, of one pipeline or of all.</summary>
    public IReadOnlyList<LedgerEntry> Recent(string? pipeline, int count)
    {
        using var command = Command(
            "SELECT pipeline, started, status, seconds, origin, published, message FROM runs WHERE @p0 IN ('', pipeline) ORDER BY id DESC LIMIT @p1", pipeline ?? "", count);
        using var rows = command.ExecuteReader();
        string? Text(int column) => rows.IsDBNull(column) ? null : rows.GetString(column);
        List<LedgerEntry> entries = [];
        while (rows.Read())
        {
            entries.Add(new LedgerEntry(
                rows.GetString(0),
                DateTimeOffset.Parse(rows.GetString(1), CultureInfo.InvariantCulture),
                Enum.Parse<RunStatus>(rows.GetString(2), ignoreCase: true),
                rows.IsDBNull(3) ? null : rows.GetDouble(3),
                Text(4) is { } origin ? DateOnly.ParseExact(origin, "O") : null,
                Text(5),
                Text(6)));
        }

        return entries;
    }

    public void Dispose() => connection.Dispose();

    private void Prepare(Home home)
    {
        var format = Convert.ToInt32(Execute("PRAGMA user_version"));
        if (format > CurrentFormat)
        {
            throw new InputException($"{home.Ledger} has format {format}, but this version reads up to {CurrentFormat}; upgrade Almanac, or use another --home");
        }

        if (format == 0)
        {
            Execute($"""
                BEGIN IMMEDIATE;
                CREATE TABLE IF NOT EXISTS runs (
                    id INTEGER PRIMARY KEY, pipeline TEXT NOT NULL, started TEXT NOT NULL, status TEXT NOT NULL, seconds REAL, origin TEXT, published TEXT, message TEXT);
                PRAGMA user_version = {CurrentFormat};
                COMMIT;
                """);
        }
    }

    private object? Execute(string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteScalar();
    }

    private DbCommand Command(string sql, params object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (position, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"p{position}", value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
