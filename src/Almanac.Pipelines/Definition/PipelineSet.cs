using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>The rules that hold between the pipelines of one folder.</summary>
internal static class PipelineSet
{
    /// <summary>The problems of a pipeline's <c>after</c>, which is read against the other files in its folder.</summary>
    public static IEnumerable<Problem> CheckAfter(Pipeline pipeline)
    {
        if (pipeline.Settings.After.Count == 0 || pipeline.Name is null)
        {
            return [];
        }

        var others = PipelineFiles.In(pipeline.Folder).Select(file => PipelineReader.TryRead(file).Pipeline).OfType<Pipeline>();
        return AfterProblems(pipeline, [pipeline, .. others.Where(other => other.Name is not null && other.Name != pipeline.Name)]);
    }

    /// <summary>A name that is taken is blamed on the later pipeline.</summary>
    public static IEnumerable<Problem> Check(IReadOnlyList<Pipeline> pipelines) =>
        pipelines.SelectMany((pipeline, position) => NameProblems(pipeline, pipelines.Take(position)).Concat(AfterProblems(pipeline, pipelines)));

    public static IEnumerable<Problem> NameProblems(Pipeline pipeline, IEnumerable<Pipeline> earlier) => earlier
        .Where(other => string.Equals(other.Name, pipeline.Name, StringComparison.OrdinalIgnoreCase)).Take(1)
        .Select(twin => pipeline.ProblemAt($"{twin.File} is also named '{twin.Name}', and the two would share their data and results; rename one", "name"));

    private static IEnumerable<Problem> AfterProblems(Pipeline pipeline, IReadOnlyList<Pipeline> all)
    {
        var follows = all.ToLookup(one => one.Name, one => one.Settings.After);
        foreach (var unknown in pipeline.Settings.After.Where(name => !follows.Contains(name)))
        {
            var others = follows.Select(other => other.Key).Where(name => name != pipeline.Name);
            yield return pipeline.ProblemAt($"no pipeline in this folder is named '{unknown}'; {Spelling.Suggest(unknown, others)}", "after");
        }

        foreach (var cycle in Cycles.Find([pipeline.Name], name => follows[name].SelectMany(names => names)).Where(cycle => cycle[0] == pipeline.Name))
        {
            yield return pipeline.ProblemAt(Cycles.Describe("pipelines", cycle), "after");
        }
    }
}
