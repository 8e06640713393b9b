using Almanac.Models;
using Almanac.Models.External;
using Almanac.Pipelines.Definition;
using Almanac.Series;

namespace Almanac.Pipelines.External;

/// <summary>Gives a pipeline's external models their files' rows, since models do no I/O.</summary>
internal static class ExternalFiles
{
    /// <exception cref="PipelineException">With the problem of each file that has one.</exception>
    public static Pipeline Load(Pipeline pipeline, TimeProvider clock)
    {
        var (models, problems) = Read(pipeline, clock);
        return problems.Count == 0 ? pipeline with { Settings = pipeline.Settings with { Models = models } } : throw new PipelineException(problems);
    }

    /// <summary>For a pipeline that may have other problems too.</summary>
    public static IReadOnlyList<Problem> Check(Pipeline pipeline) => Read(pipeline, TimeProvider.System).Problems;

    /// <summary>By model, a hash of the loaded rows that were published by a day.</summary>
    public static IReadOnlyDictionary<string, string> Digests(Pipeline pipeline, DateOnly day) => pipeline.Settings.Models
        .Where(model => model.Value is ExternalSettings)
        .ToDictionary(model => model.Key, model => ((ExternalSettings)model.Value).Forecasts!.Digest(day));

    private static (OrderedDictionary<string, ModelSettings> Models, List<Problem> Problems) Read(Pipeline pipeline, TimeProvider clock)
    {
        OrderedDictionary<string, ModelSettings> models = [];
        List<Problem> problems = [];
        foreach (var (name, model) in pipeline.Settings.Models ?? new Dictionary<string, ModelSettings>())
        {
            try
            {
                models[name] = model is ExternalSettings { Path: { } path } external
                    ? external with { Forecasts = ForecastFile.Read(Path.GetFullPath(path, pipeline.Folder), external, clock.GetUtcNow().Year) }
                    : model;
            }
            catch (InputException problem)
            {
                problems.Add(pipeline.ProblemAt(problem.Message, "models", name, "path"));
            }
        }

        return (models, problems);
    }
}
