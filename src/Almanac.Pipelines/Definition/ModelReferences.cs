using Almanac.Models;
using Almanac.Pipelines.Yaml;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>Checks that every model that is named exists, and that none needs itself.</summary>
internal static class ModelReferences
{
    public static IEnumerable<Problem> Check(Pipeline pipeline)
    {
        if (pipeline.Root["models"] is not Mapping models)
        {
            return [];
        }

        var mentions = pipeline.Mentions.Where(mention => mention.Value is ModelName).Select(mention => (Name: $"{mention.Value}", mention.Line, mention.Path)).ToList();
        var needs = mentions.Where(mention => mention.Path is ["models", _, ..]).ToLookup(mention => mention.Path[1], mention => mention.Name);
        return
        [
            .. mentions.Where(mention => models[mention.Name] is null)
                .Select(mention => new Problem(pipeline.File, mention.Line, $"no model '{mention.Name}'; {Spelling.Suggest(mention.Name, models.Keys)}")),
            .. Cycles.Find(models.Keys, model => needs[model]).Select(cycle => pipeline.ProblemAt(Cycles.Describe("models", cycle), "models", cycle[0])),
        ];
    }
}
