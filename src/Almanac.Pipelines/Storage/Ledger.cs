using System.Data.Common;
using System.Globalization;
using Almanac.Series;
using Almanac.Series.Settings;
using Microsoft.Data.Sqlite;

namespace Almanac.Pipelines.Storage;

/// <summary>The record of every attempt, in SQLite or in a cluster's PostgreSQL.</summary>
internal sealed class Ledger : IDisposable
{
    public const int CurrentFormat = 1;

    private const int AttemptsKept = 10_000;

    private readonly DbConnection connection;
    private readonly bool isShared;

    private Ledger(Home home)
    {
        isShared = home.Database is not null;
        connection = home.Database is { } database
            ? Postgres.Connect(database)
            : new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = home.Ledger, Pooling = false }.ToString());
    }

    /// <exception cref="InputException">The home or the ledger is from a newer version.</exception>
    public static Ledger Open(Home home)
    {
        home.Prepare();
        var ledger = new Ledger(home);
        try
        {
            ledger.Connect();
            ledger.Prepare(home);
            return ledger;
        }
        catch
        {
            ledger.Dispose();
            throw;
        }
    }

    /// <summary>Takes a lock across a cluster's nodes until this ledger is closed. Without a cluster there is nobody to keep out.</summary>
    public bool TryLock(string name) => !isShared || (bool)Execute("SELECT pg_try_advisory_lock(hashtextextended(@p0, 0))", $"almanac {name}")!;

    /// <summary>Throws if the session, and with it its locks, has been lost.</summary>
    public void RequireConnected() => Execute("SELECT 1");

    /// <summary>Records the start of an attempt. The caller holds the pipeline's lock, so any other that seems to be running has died.</summary>
    public long Begin(LedgerEntry entry)
    {
        Execute("UPDATE almanac_runs SET status = 'interrupted' WHERE pipeline = @p0 AND status = 'running'", entry.Pipeline);
        Execute(
            $"DELETE FROM almanac_runs WHERE pipeline = @p0 AND id < (SELECT id FROM almanac_runs WHERE pipeline = @p0 ORDER BY id DESC LIMIT 1 OFFSET {AttemptsKept})",
            entry.Pipeline);
        return Convert.ToInt64(Execute(
            "INSERT INTO almanac_runs (pipeline, started, status, follows) VALUES (@p0, @p1, 'running', @p2) RETURNING id",
            entry.Pipeline, $"{entry.Started.ToUniversalTime():O}", entry.Follows));
    }

    public void Finish(long id, LedgerEntry entry) => Execute(
        "UPDATE almanac_runs SET status = @p1, seconds = @p2, origin = @p3, published = @p4, message = @p5, warnings = @p6 WHERE id = @p0",
        id, Spelling.Of(entry.Status), entry.Seconds, entry.Origin?.ToString("O"), entry.Published, entry.Message, string.Join(' ', entry.Warnings));

    /// <summary>The newest attempts first, of one pipeline or of all.</summary>
    public IReadOnlyList<LedgerEntry> Recent(string? pipeline, int count) => Select(pipeline is null ? "TRUE" : "pipeline = @p1", count, pipeline);

    /// <summary>A pipeline's newest attempt with one of these statuses.</summary>
    public LedgerEntry? Newest(string pipeline, IEnumerable<RunStatus> statuses) =>
        Select($"pipeline = @p1 AND status IN ({string.Join(", ", statuses.Select(status => $"'{Spelling.Of(status)}'"))})", 1, pipeline).FirstOrDefault();

    public void Dispose() => connection.Dispose();

    private List<LedgerEntry> Select(string condition, int count, string? pipeline)
    {
        using var command = Command(
            $"SELECT pipeline, started, status, seconds, origin, published, message, warnings, follows FROM almanac_runs WHERE {condition} ORDER BY id DESC LIMIT @p0",
            Math.Max(0, count), pipeline);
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
                Text(6))
            { Warnings = Text(7)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [], Follows = Text(8) });
        }

        return entries;
    }

    private void Connect()
    {
        try
        {
            connection.Open();
        }
        catch (System.Net.Sockets.SocketException error)
        {
            throw new InputException($"the host in {Postgres.Variable} cannot be found: {error.Message}", error);
        }

        if (isShared)
        {
            // So that the locks of a node that lost power go within a minute, and not after the system's two hours.
            Execute("SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3");
        }
    }

    private void Prepare(Home home)
    {
        var format = Convert.ToInt32(!isShared ? Execute("PRAGMA user_version")
            : Execute("SELECT to_regclass('almanac_format') IS NOT NULL") is true ? Execute("SELECT max(format) FROM almanac_format")
            : 0);
        if (format > CurrentFormat)
        {
            throw Home.TooNew(isShared ? $"the ledger in {Postgres.Variable}" : home.Ledger, format, CurrentFormat);
        }

        if (format == 0)
        {
            Execute($"""
                {(isShared ? "BEGIN; SELECT pg_advisory_xact_lock(hashtextextended('almanac', 0))" : "BEGIN IMMEDIATE")};
                CREATE TABLE IF NOT EXISTS almanac_runs (
                    id {(isShared ? "BIGSERIAL" : "INTEGER")} PRIMARY KEY, pipeline TEXT NOT NULL, started TEXT NOT NULL, status TEXT NOT NULL,
                    seconds DOUBLE PRECISION, origin TEXT, published TEXT, message TEXT, warnings TEXT, follows TEXT);
                CREATE INDEX IF NOT EXISTS almanac_runs_by_pipeline ON almanac_runs (pipeline, id);
                {(isShared ? $"CREATE TABLE IF NOT EXISTS almanac_format AS SELECT {CurrentFormat} AS format" : $"PRAGMA user_version = {CurrentFormat}")};
                COMMIT;
                """);
        }
    }

    // Every statement of a batch is read to its end, so that a commit which fails, as on a full disk, is not lost in disposal.
    private object? Execute(string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        using var rows = command.ExecuteReader();
        object? first = null;
        do
        {
            while (rows.Read())
            {
                first ??= rows.GetValue(0);
            }
        }
        while (rows.NextResult());
        return first;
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
