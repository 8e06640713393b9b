using System.Data.Common;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Microsoft.Data.Sqlite;

namespace Almanac.Pipelines.Running;

/// <summary>Tells a user's mistake or the machine's trouble, which need a sentence, from a defect, which needs its stack trace.</summary>
internal static class Failures
{
    public static bool IsDefect(Exception error) => error is not (InputException or PipelineException or IOException or UnauthorizedAccessException or DbException);

    public static string Describe(Exception error) => Secrets.Mask(error switch
    {
        IOException or UnauthorizedAccessException => $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free disk space.",
        SqliteException => $"the ledger could not be used: {error.Message} Check the free disk space; a damaged ledger.db can be deleted, as it only lists runs.",
        DbException => $"the database could not be used: {error.Message.TrimEnd('.')}. Check {Postgres.Variable}, and that PostgreSQL is running.",
        _ => error.Message,
    });
}
