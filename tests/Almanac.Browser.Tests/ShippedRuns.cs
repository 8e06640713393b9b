using System.Collections.Concurrent;
using Almanac.Browser.Tests;
using Almanac.Testing;

[assembly: AssemblyFixture(typeof(ShippedRuns))]

namespace Almanac.Browser.Tests;

/// <summary>The shipped pipelines, each run once with a shorter backtest.</summary>
public sealed class ShippedRuns : IDisposable
{
    public const string World = "world-growth";
    public const string Nowcast = "us-nowcast";

    private readonly Scratch scratch = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<PublishedRun>>> runs = new();

    internal Task<PublishedRun> this[string name] => runs.GetOrAdd(name, _ => new(() => PublishedRun.OfAsync(
        Path.Combine(Folders.Root, "pipelines", $"{name}.yaml"), scratch, name == World ? new DateOnly(1998, 1, 1) : new DateOnly(2015, 7, 1)))).Value;

    public void Dispose() => scratch.Dispose();
}
