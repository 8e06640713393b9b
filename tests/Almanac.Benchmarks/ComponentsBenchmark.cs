using Almanac.Models;
using Almanac.Models.Tests.Components;

namespace Almanac.Benchmarks;

/// <summary>
/// <c>type: components</c> against statsmodels' UnobservedComponents, each with its defaults and on one thread: a fit, standard
/// errors, smoothed states and a forecast. Both sides give their best time after warming up.
/// </summary>
internal sealed class ComponentsBenchmark : IBenchmark
{
    public string Name => "components";

    public Task RunAsync(TextWriter output) => AgainstStatsmodels.CompareAsync(
        output, "unobserved_components.py", ComponentsCases.All().ToDictionary(one => one.Key, one => ((ModelSettings, ModelContext))one.Value));
}
