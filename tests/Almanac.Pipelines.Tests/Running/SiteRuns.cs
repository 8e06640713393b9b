using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Pipelines.Tests.Running;

internal static class SiteRuns
{
    public static RunOptions Options(this Site site) => new(new Home(site.Home));

    public static Task<RunOutcome> RunAsync(this Site site, string file, RunOptions? options = null, TimeProvider? clock = null) =>
        new PipelineRunner(NullLogger.Instance, clock ?? TimeProvider.System).RunAsync(PipelineReader.Read(file), options ?? site.Options(), TestContext.Current.CancellationToken);
}
