using Almanac.Pipelines;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;

namespace Almanac.Worker.Scheduling;

/// <summary>The text of each served pipeline, kept in the home so that a restart after a broken edit still has a version to run.</summary>
internal sealed class LastGoodCopies(Home home)
{
    public Pipeline? Read(string file) =>
        File.Exists(CopyOf(file)) && PipelineReader.Parse(File.ReadAllText(CopyOf(file)), file, Environment.GetEnvironmentVariable) is ({ } pipeline, []) ? pipeline : null;

    /// <summary>A file with a secret written in it, rather than taken from the environment, is not copied.</summary>
    public void Keep(IEnumerable<Pipeline> served)
    {
        var texts = served.Where(pipeline => Secrets.Mask(pipeline.Text) == pipeline.Text).ToDictionary(pipeline => CopyOf(pipeline.File), pipeline => pipeline.Text);
        Directory.CreateDirectory(home.LastGood);
        foreach (var stale in PipelineFiles.In(home.LastGood).Except(texts.Keys))
        {
            File.Delete(stale);
        }

        foreach (var (copy, text) in texts.Where(entry => !File.Exists(entry.Key) || File.ReadAllText(entry.Key) != entry.Value))
        {
            Durable.WriteText(copy, text);
        }
    }

    private string CopyOf(string file) => Path.Combine(home.LastGood, Path.GetFileName(file));
}
