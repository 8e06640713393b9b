using System.Reflection;

namespace Almanac.Pipelines;

/// <summary>Which Almanac this is.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Changes whenever any code that shapes a run's files does, even within one version.</summary>
    public static string Build => string.Join(' ', new[]
    {
        typeof(Series.Period), typeof(Numerics.Optimisation.Maximiser), typeof(Models.ModelSettings), typeof(Evaluation.Evaluator),
        typeof(Data.SourceSettings), typeof(Reports.RunReport), typeof(Product),
    }.Select(type => type.Module.ModuleVersionId));
}
