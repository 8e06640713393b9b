using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;

namespace Almanac.Pipelines.Running;

/// <summary>The pipelines that one runs <c>after</c>.</summary>
internal static class Upstream
{
    /// <summary>Names the newest run of each; null if none has published.</summary>
    public static string? Of(Home home, Pipeline pipeline) =>
        string.Join(' ', pipeline.Settings.After.SelectMany(name => new RunArchive(home, name).Ids.Take(1).Select(run => $"{name}/{run}"))) is { Length: > 0 } runs ? runs : null;

    /// <summary>True if one has published since the pipeline's last finished attempt began.</summary>
    public static bool IsAhead(Home home, Pipeline pipeline)
    {
        using var ledger = Ledger.Open(home);
        return Of(home, pipeline) is { } runs && runs != ledger.Newest(pipeline.Name, LedgerEntry.Finished)?.Follows;
    }
}
