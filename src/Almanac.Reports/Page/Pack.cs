using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using Almanac.Reports.Reading;

namespace Almanac.Reports.Page;

/// <summary>The blocks of one unit, or those that hold for all units, drawn for every variable and model.</summary>
internal sealed class Pack
{
    private readonly IReadOnlyList<Block> blocks;
    private readonly RunIndex run;

    // For each block, its HTML by the key that the page's script asks for.
    private readonly Dictionary<int, Dictionary<string, string>> drawn = [];

    /// <summary>With a null <paramref name="unit"/>, the blocks that do not follow the unit.</summary>
    public Pack(RunIndex run, IReadOnlyList<Block> blocks, string? unit)
    {
        (this.run, this.blocks) = (run, blocks);
        var views = run.Targets.Where(target => unit is null || target.Units.Contains(unit))
            .Select(target => target.Opening with { Unit = unit ?? target.FirstUnit }).ToList();
        foreach (var (number, block) in blocks.Index().Where(one => one.Item.Scope != Scope.Run && one.Item.Follows(Scope.Unit) == (unit is not null)))
        {
            drawn[number] = [];
            foreach (var view in block.Follows(Scope.Variable) ? views : views.Take(1))
            {
                Draw(number, view);
            }
        }
    }

    /// <summary>The blocks that show something in some view.</summary>
    public IEnumerable<int> Filled => drawn.Where(block => block.Value.Count > 0).Select(block => block.Key);

    public string? Find(int block, View view) => drawn.GetValueOrDefault(block)?.GetValueOrDefault(KeyOf(block, view));

    /// <summary>Gzipped JSON. While it exceeds <paramref name="budget"/> bytes, the largest block that can be spared gives way to a note.</summary>
    public byte[] Compress(long budget)
    {
        const string Note = "<p class=\"aside\">A figure is left out here to keep this file small enough to send. The run's tables hold its numbers.</p>";
        var spare = new Queue<int>(
            Filled.Where(block => !blocks[block].Essential).OrderByDescending(block => drawn[block].Values.Distinct().Sum(html => (long)html.Length)));
        var bytes = Compress();
        while (bytes.Length > budget && spare.TryDequeue(out var largest))
        {
            drawn[largest] = drawn[largest].Keys.ToDictionary(key => key, _ => Note);
            bytes = Compress();
        }

        return bytes;
    }

    private void Draw(int number, View view)
    {
        var models = blocks[number].ModelsIn(view);
        foreach (var (index, markup) in blocks[number].DrawEach(view, models).Index())
        {
            if (markup is not null)
            {
                drawn[number][KeyOf(number, view with { Model = models[index] })] = markup.ToString();
            }
        }
    }

    private string KeyOf(int block, View view) => string.Join(
        '/',
        block,
        blocks[block].Follows(Scope.Variable) ? run.Targets.IndexOf(view.Target) : "",
        blocks[block].Follows(Scope.Model) ? run.Models.IndexOf(view.Model) : "");

    // One block's versions follow each other, so that gzip stores little more than their differences.
    private byte[] Compress()
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        using (var json = new Utf8JsonWriter(gzip, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            OrderedDictionary<string, int> fragments = [];
            json.WriteStartObject();
            json.WriteStartObject("index");
            foreach (var (key, html) in drawn.Values.SelectMany(versions => versions))
            {
                fragments.TryAdd(html, fragments.Count);
                json.WriteNumber(key, fragments[html]);
            }

            json.WriteEndObject();
            json.WriteStartArray("fragments");
            foreach (var html in fragments.Keys)
            {
                json.WriteStringValue(html);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return bytes.ToArray();
    }
}
