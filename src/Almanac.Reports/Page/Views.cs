using System.Collections.Concurrent;
using Almanac.Reports.Reading;

namespace Almanac.Reports.Page;

/// <summary>Every view of a run, packed for the page's script, and the opening view's blocks as they stand in the page itself.</summary>
internal sealed class Views
{
    /// <summary>Bytes of packs in a page. Base 64 adds a third, which leaves the file under 10 MB.</summary>
    public const long Budget = 6_500_000;

    // Each block that any view fills, with its HTML in the opening view.
    private readonly ConcurrentDictionary<int, string> opening = [];

    public Views(RunIndex run, IReadOnlyList<Block> blocks, int threads, long budget)
    {
        var view = run.Targets[0].Opening;
        byte[] Packed(string? unit, long share)
        {
            var pack = new Pack(run, blocks, unit);
            foreach (var block in pack.Filled)
            {
                if (unit is null || unit == view.Unit)
                {
                    opening[block] = pack.Find(block, view) ?? "";
                }

                opening.TryAdd(block, "");
            }

            return pack.Compress(share);
        }

        foreach (var (number, block) in blocks.Index().Where(one => one.Item.Scope == Scope.Run))
        {
            if (block.Draw(view) is { } markup)
            {
                opening[number] = markup.ToString();
            }
        }

        var common = Packed(null, budget / 4);
        var units = new byte[run.Units.Count][];
        Parallel.For(0, units.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
            units[index] = Packed(run.Units[index], (budget - common.Length) / units.Length));

        // Only numbers and base 64, so nothing that a user wrote can end the script element that holds it.
        static string Text(byte[] pack) => $"\"{Convert.ToBase64String(pack)}\"";
        var offers = run.Targets.Select(target => Offer(run, target));
        Json = $"{{\"offers\":[{string.Join(',', offers)}],\"common\":{Text(common)},\"units\":[{string.Join(',', units.Select(Text))}]}}";
    }

    public string Json { get; }

    /// <summary>Whether any view shows something in the block.</summary>
    public bool Fills(int block) => opening.ContainsKey(block);

    public string Opening(int block) => opening.GetValueOrDefault(block, "");

    private static string Offer(RunIndex run, Target target) =>
        $"{{\"units\":[{string.Join(',', target.Units.Select(unit => run.Units.IndexOf(unit)))}],\"unit\":{run.Units.IndexOf(target.FirstUnit)}," +
        $"\"models\":[{string.Join(',', target.Models.Select(model => run.Models.IndexOf(model)))}],\"model\":{run.Models.IndexOf(target.Headline)}}}";
}
