using Almanac.Reports.Reading;

namespace Almanac.Reports.Page;

/// <summary>Every view of a run, packed for the page's script, and the opening view's blocks as they stand in the page itself.</summary>
internal sealed class Views
{
    /// <summary>Bytes of packs in a page. Base 64 adds a third, which leaves the file under 10 MB.</summary>
    public const long Budget = 6_500_000;

    private readonly HashSet<int> filled = [];
    private readonly Dictionary<int, string> opening = [];

    public Views(RunIndex run, IReadOnlyList<Block> blocks, long budget)
    {
        var view = run.Targets[0].Opening;
        string Packed(string? unit, long share)
        {
            var pack = new Pack(run, blocks, unit);
            filled.UnionWith(pack.Filled);
            foreach (var block in unit is null || unit == view.Unit ? pack.Filled : [])
            {
                opening[block] = pack.Find(block, view) ?? "";
            }

            var bytes = pack.Compress(share);
            budget -= bytes.Length;
            return $"\"{Convert.ToBase64String(bytes)}\"";
        }

        foreach (var (number, block) in blocks.Index().Where(one => one.Item.Scope == Scope.Run))
        {
            if (block.Draw(view) is { } markup)
            {
                filled.Add(number);
                opening[number] = markup.ToString();
            }
        }

        var common = Packed(null, budget / 4);
        var units = run.Units.Select((unit, index) => Packed(unit, budget / (run.Units.Count - index)));

        // Only numbers and base 64, so nothing that a user wrote can end the script element that holds it.
        Json = $"{{\"offers\":[{string.Join(',', run.Targets.Select(target => Offer(run, target)))}],\"common\":{common},\"units\":[{string.Join(',', units)}]}}";
    }

    public string Json { get; }

    /// <summary>Whether any view shows something in the block.</summary>
    public bool Fills(int block) => filled.Contains(block);

    public string Opening(int block) => opening.GetValueOrDefault(block, "");

    private static string Offer(RunIndex run, Target target) =>
        $"{{\"units\":[{string.Join(',', target.Units.Select(unit => run.Units.IndexOf(unit)))}],\"unit\":{run.Units.IndexOf(target.FirstUnit)}," +
        $"\"models\":[{string.Join(',', target.Models.Select(model => run.Models.IndexOf(model)))}],\"model\":{run.Models.IndexOf(target.Headline)}}}";
}
