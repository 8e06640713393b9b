using Almanac.Pipelines.Storage;
using Almanac.Reports;

namespace Almanac.Pipelines.Running;

/// <summary>A run that ended with published results: its own, or the last run's if nothing was new.</summary>
/// <param name="Folder">Holds the files.</param>
/// <param name="Manifest">Of that folder.</param>
/// <param name="Report">Null if nothing was new.</param>
/// <param name="Unreachable">A source could not be reached.</param>
internal sealed record RunOutcome(string Folder, Manifest Manifest, RunReport? Report, bool Unreachable)
{
    /// <summary>A model failed on the newest data, or a source could not be reached.</summary>
    public bool Degraded => Unreachable || Manifest.FailedModels.Count > 0;

    public RunStatus Status => Degraded ? RunStatus.Degraded : Report is null ? RunStatus.Unchanged : RunStatus.Done;

    public string ReportFile => Path.Combine(Folder, RunFiles.Report);
}
