using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>Gets other machines to help with a backtest.</summary>
internal interface IBacktestSharing
{
    /// <summary>Returns when they have put all the fits into the cache that they are going to. The run estimates the rest itself.</summary>
    /// <param name="layer">What to estimate.</param>
    /// <param name="fits">How many of its fits the cache lacks.</param>
    /// <param name="logger">The run's log.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task ShareAsync(SharedLayer layer, int fits, ILogger logger, CancellationToken cancellation);
}

/// <summary>The models of a run that need only models of a lower <paramref name="Depth"/>, and all that another node needs to estimate them.</summary>
internal sealed record SharedLayer(string Pipeline, string Run, string PipelineSha256, string Build, RunInputs Inputs, int Depth);
