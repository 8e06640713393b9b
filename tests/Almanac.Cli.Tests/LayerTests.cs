using System.Reflection;

namespace Almanac.Cli.Tests;

/// <summary>Data flows one way, and the modelling libraries know nothing of files, YAML or hosting.</summary>
public class LayerTests
{
    [Theory]
    [InlineData("Series", "")]
    [InlineData("Numerics", "")]
    [InlineData("Models", "Series Numerics")]
    [InlineData("Evaluation", "Series Numerics Models")]
    [InlineData("Data", "Series")]
    [InlineData("Reports", "Series Numerics Models Evaluation")]
    [InlineData("Pipelines", "Series Numerics Models Evaluation Data Reports")]
    [InlineData("Worker", "Series Models Evaluation Data Reports Pipelines")]
    public void A_layer_uses_only_those_below_it(string layer, string allowed) =>
        Assert.Empty(References(layer).Where(name => name.StartsWith("Almanac.", StringComparison.Ordinal)).Except(allowed.Split(' ').Select(name => $"Almanac.{name}")));

    [Theory]
    [InlineData("Series")]
    [InlineData("Numerics")]
    [InlineData("Models")]
    [InlineData("Evaluation")]
    public void A_modelling_library_does_no_input_or_output(string layer)
    {
        Assert.All(References(layer), name => Assert.Matches(@"^(Almanac|MathNet|System)\.(?!Net\.|Console)", name));
        Assert.Empty(TypesUsed(layer).Intersect(["System.IO.File", "System.IO.Directory", "System.IO.FileStream", "System.TimeProvider"]));
    }

    [Fact]
    public void Models_cannot_reach_past_their_snapshot() =>
        Assert.Equal(["Almanac.Series.Vintages.Snapshot"], TypesUsed("Models").Where(type => type.StartsWith("Almanac.Series.Vintages.", StringComparison.Ordinal)));

    private static IEnumerable<string> References(string layer) => Assembly.Load($"Almanac.{layer}").GetReferencedAssemblies().Select(reference => reference.Name!);

    private static List<string> TypesUsed(string layer)
    {
        using var image = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(Assembly.Load($"Almanac.{layer}").Location));
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(image);
        return [.. metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }
}
