namespace Almanac.Benchmarks;

/// <summary>A comparison measured in one run, so that its ratios mean something on any machine.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Measures, and writes a Markdown table.</summary>
    Task RunAsync(TextWriter output);
}
