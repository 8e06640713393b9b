using System.Data.Common;
using Almanac.Series;

namespace Almanac.Pipelines.Running;

/// <summary>Tells a user's mistake or the machine's trouble, which need a sentence, from a defect, which needs its stack trace.</summary>
internal static class Failures
{
    public static bool IsDefect(Exception error) => error is not (InputException or PipelineException or IOException or UnauthorizedAccessException or DbException);

    public static string Describe(Exception error) => error switch
    {
        IOException or UnauthorizedAccessException => $"{error.Message} Check the path, its permissions and the free disk space.",
        DbException => $"the ledger could not be used: {error.Message} Check the free disk space; a damaged ledger.db can be deleted, as it only lists runs.",
        _ => error.Message,
    };
}
