using Almanac.Series;

namespace Almanac.Pipelines.Storage;

/// <summary>What was checked of one pipeline, and what is wrong. A damaged fit is no fault, as it is simply estimated again.</summary>
internal sealed record HomeAudit(string Pipeline, int Commits, int Runs, int Fits, int DamagedFits, IReadOnlyList<string> Faults)
{
    /// <summary>The pipelines that have left anything in the home.</summary>
    public static IReadOnlyList<string> PipelinesIn(Home home) => [.. Names(home.Stores("")).Union(Names(home.Runs(""))).Order(StringComparer.Ordinal)];

    /// <summary>Reads every stored vintage, published file and cached fit against its hash. It changes nothing, and needs no lock.</summary>
    public static async Task<HomeAudit> OfAsync(Home home, string pipeline, CancellationToken cancellation)
    {
        List<string> faults = [];
        var archive = new RunArchive(home, pipeline);
        var runs = archive.Ids;
        var commits = Names(home.Stores(pipeline)).ToDictionary(source => source, source => Data.Store.CommitFile.List(home.Store(pipeline, source)).Count);
        foreach (var source in commits.Keys)
        {
            faults.AddRange(await Data.Store.VintageStore.VerifyAsync(home.Store(pipeline, source)));
        }

        foreach (var folder in runs.Select(archive.FolderOf))
        {
            cancellation.ThrowIfCancellationRequested();
            var found = FaultsOfRun(folder, commits);
            faults.AddRange(Directory.Exists(folder) ? found : []); // Retention may have removed it meanwhile.
        }

        var (fits, damaged) = new FitCache(home.Cache(pipeline)).Check(cancellation);
        return new HomeAudit(pipeline, commits.Values.Sum(), runs.Count, fits, damaged, faults);
    }

    private static List<string> FaultsOfRun(string folder, Dictionary<string, int> commits)
    {
        try
        {
            var manifest = Manifest.Read(folder);
            return
            [
                .. RunArchive.Damage(folder, manifest),
                .. manifest.Sources.Where(source => source.Value.StoreVersion > commits.GetValueOrDefault(source.Key)).Select(source =>
                    $"{folder}: was made from commit {source.Value.StoreVersion} of the source '{source.Key}', which the store no longer has"),
            ];
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return [error.Message];
        }
    }

    private static IEnumerable<string> Names(string folder) => Directory.Exists(folder) ? new DirectoryInfo(folder).GetDirectories().Select(inside => inside.Name) : [];
}
