using System.Text.RegularExpressions;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Cli.Tests;

/// <summary>Every pipeline that is shipped or printed in the docs works.</summary>
public partial class ExampleTests
{
    private static readonly string Shipped = Path.Combine(Folders.Root, "pipelines");

    public static TheoryData<string> OfflineFiles => Named([.. PipelineFiles.In(Shipped), .. PipelineFiles.In(Path.Combine(Shipped, "examples"))]);

    public static TheoryData<string> OnlineFiles => Named(PipelineFiles.In(Path.Combine(Shipped, "online")));

    public static TheoryData<string, int> DocsBlocks => [.. Pages().SelectMany(page => Blocks(page).Select((_, block) => (page, block)))];

    [Theory]
    [MemberData(nameof(OfflineFiles))]
    public Task A_shipped_pipeline_runs(string file) => RunAsync(PipelineReader.Read(Path.Combine(Folders.Root, file)));

    [Theory]
    [MemberData(nameof(OnlineFiles))]
    public void A_pipeline_that_needs_other_data_reads_without_problems(string file) => Assert.Empty(PipelineReader.TryRead(Path.Combine(Folders.Root, file)).Problems);

    [Theory]
    [MemberData(nameof(DocsBlocks))]
    public async Task A_pipeline_in_the_docs_runs(string page, int block)
    {
        var (pipeline, problems) = PipelineReader.Parse(Blocks(page)[block], Path.Combine(Shipped, "example.yaml"), _ => null);
        Assert.Empty(problems);
        await RunAsync(pipeline!);
    }

    [Fact]
    public void Every_link_in_the_docs_leads_to_a_file() => Assert.All(Pages(), page => Assert.All(
        Link().Matches(File.ReadAllText(Path.Combine(Folders.Root, page))),
        link => Assert.True(Path.Exists(Path.Combine(Folders.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value)), $"{page}: {link.Value}")));

    private static async Task RunAsync(Pipeline pipeline)
    {
        using var scratch = new Scratch();
        var options = new RunOptions(new Home(scratch.Folder)) { Offline = true };
        var outcome = await new PipelineRunner(NullLogger.Instance, TimeProvider.System).RunAsync(pipeline, options, TestContext.Current.CancellationToken);
        Assert.False(outcome.Degraded, string.Join('\n', outcome.Manifest.Warnings));
        Assert.NotEmpty(outcome.Report!.Tables.Forecasts);
    }

    private static TheoryData<string> Named(IEnumerable<string> files) => [.. files.Select(file => Path.GetRelativePath(Folders.Root, file))];

    private static IEnumerable<string> Pages() =>
        Directory.GetFiles(Path.Combine(Folders.Root, "docs"), "*.md", SearchOption.AllDirectories).Select(page => Path.GetRelativePath(Folders.Root, page)).Append("README.md");

    private static string[] Blocks(string page) => [.. WholePipeline().Matches(File.ReadAllText(Path.Combine(Folders.Root, page))).Select(block => block.Groups[1].Value)];

    [GeneratedRegex(@"```yaml\n(name:.*?)```", RegexOptions.Singleline)]
    private static partial Regex WholePipeline();

    [GeneratedRegex(@"(?<=[\w`.]\])\((?!https?:|#)([\w./-]+\.\w+|[\w./-]+/)(#[^)]*)?\)")]
    private static partial Regex Link();
}
