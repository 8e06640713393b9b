using Almanac.Pipelines;
using Almanac.Pipelines.Definition;
using Almanac.Worker.Hosting;
using Microsoft.Extensions.Logging;

namespace Almanac.Worker.Scheduling;

/// <summary>The pipelines being served: for each file in the folder, its last good version.</summary>
internal sealed class Catalogue(Installation installation, ILogger logger)
{
    private readonly Lock refreshing = new();
    private readonly LastGoodCopies copies = new(installation.Home);
    private Dictionary<string, Pipeline> served = [];
    private string? seen;

    /// <summary>Replaced whole, and only when something has changed.</summary>
    public IReadOnlyCollection<Pipeline> Pipelines { get; private set; } = [];

    /// <summary>The problems of each file whose present text is not in use.</summary>
    public IReadOnlyDictionary<string, string> Rejected { get; private set; } = new Dictionary<string, string>();

    public Pipeline? Find(string name) => Pipelines.FirstOrDefault(pipeline => pipeline.Name == name);

    /// <param name="retryRejected">Looks at rejected files even if they are unchanged, as their data may have arrived since.</param>
    public void Refresh(bool retryRejected)
    {
        lock (refreshing)
        {
            // A lost mount is not a wish to remove every pipeline.
            if (!Directory.Exists(installation.Folder))
            {
                return;
            }

            var files = PipelineFiles.In(installation.Folder);
            var stamp = string.Join('\n', files.Select(Stamp));
            if (stamp != seen || (retryRejected && Rejected.Count > 0))
            {
                Load(files);
                seen = stamp;
            }
        }
    }

    private static string Stamp(string file) => (FileInfo?)File.ResolveLinkTarget(file, returnFinalTarget: true) is var target && (target ?? new FileInfo(file)) is { Exists: true } found
        ? $"{file} {found.FullName} {found.Length} {found.LastWriteTimeUtc.Ticks} {found.UnixFileMode}"
        : file;

    private void Load(IReadOnlyList<string> files)
    {
        var good = files.Select(file => served.GetValueOrDefault(file) ?? copies.Read(file)).OfType<Pipeline>().ToDictionary(pipeline => pipeline.File);
        Dictionary<string, string> rejected = [];
        Dictionary<string, Pipeline> edited = [];
        foreach (var file in files)
        {
            var (pipeline, problems) = Read(file, good.GetValueOrDefault(file));
            if (problems.Count > 0)
            {
                rejected[file] = string.Join('\n', problems);
            }
            else if (pipeline!.Sha256 != good.GetValueOrDefault(file)?.Sha256)
            {
                edited[file] = pipeline;
            }
        }

        // Undoing one edit can break another that relied on it, so they are undone one at a time.
        List<Pipeline> Together() => [.. good.Values.Where(pipeline => !edited.ContainsKey(pipeline.File)), .. edited.Values];
        while (Together() is var all && PipelineSet.Check(all).FirstOrDefault(problem => edited.ContainsKey(problem.File)) is { } clash)
        {
            rejected[clash.File] = $"{clash}";
            edited.Remove(clash.File);
        }

        Adopt(Together().DistinctBy(pipeline => pipeline.Name).ToDictionary(pipeline => pipeline.File), rejected);
        copies.Keep(Pipelines);
    }

    // Trouble with the data counts against an edit only if the version that it would replace has none.
    private static (Pipeline? Pipeline, IReadOnlyList<Problem> Problems) Read(string file, Pipeline? good)
    {
        var (pipeline, problems) = PipelineReader.TryRead(file);
        return problems.Count == 0 && good is not null && good.Sha256 != pipeline!.Sha256
            && PipelineValidator.WithData(pipeline, []) is { Count: > 0 } unfit && PipelineValidator.WithData(good, []).Count == 0
            ? (null, unfit)
            : (pipeline, problems);
    }

    private void Adopt(Dictionary<string, Pipeline> next, Dictionary<string, string> rejected)
    {
        var (before, knownProblems) = (served, Rejected);
        var loaded = next.Values.Where(pipeline => !ReferenceEquals(pipeline, before.GetValueOrDefault(pipeline.File))).ToList();
        (served, Rejected) = (next, rejected);
        if (loaded.Count > 0 || next.Count != before.Count)
        {
            Pipelines = [.. next.Values.OrderBy(pipeline => pipeline.Name, StringComparer.Ordinal)];
        }

        foreach (var gone in before.Values.Where(pipeline => Find(pipeline.Name) is null))
        {
            using var scope = logger.About(gone.Name);
            logger.Removed();
        }

        foreach (var pipeline in loaded)
        {
            using var scope = logger.About(pipeline.Name);
            var when = FireTimes.Describe(pipeline.Settings, installation.Clock.GetUtcNow(), times: 1);
            logger.Loaded(pipeline.File, when);
        }

        foreach (var (file, problems) in rejected.Where(entry => entry.Value != knownProblems.GetValueOrDefault(entry.Key)))
        {
            using var scope = logger.About(next.GetValueOrDefault(file)?.Name);
            logger.Rejected(file, next.ContainsKey(file) ? "its last good version keeps running" : "it has no good version to run", problems);
        }
    }
}
