using Almanac.Reports.Text;

namespace Almanac.Pipelines.Comparison;

/// <summary>What differs in two runs' forecasts and scores, matched row by row.</summary>
internal static class ResultsDifference
{
    // Below this relative gap, two numbers differ only by rounding in the arithmetic.
    private const double Rounding = 1e-9;

    public static async Task<Difference> ForecastsAsync(ComparedRun a, ComparedRun b, CancellationToken cancellation)
    {
        string[] keys = ["model", "variable", "unit", "period"], values = ["mean", "sd", "q05", "q25", "q50", "q75", "q95"];
        async Task<List<Entry>> Read(ComparedRun run) =>
            (await run.ReadAsync("forecasts", [.. keys, .. values], cancellation)).ConvertAll(row => Entry.Of(row, keys.Length));

        string[] headers = ["Model", "Variable", "Unit", "Period", "Mean A", "Mean B", "Change", "SD A", "SD B"];
        return Compare("Forecasts", await Read(a), await Read(b), headers, NumberStyle.Significant);
    }

    public static async Task<Difference> ScoresAsync(ComparedRun a, ComparedRun b, CancellationToken cancellation)
    {
        string[] keys = ["model", "variable", "window", "lead"];
        string[] values = ["rmse", "n", "mae", "bias", "relative_rmse", "crps", "log_score", "coverage_50", "coverage_90"];
        async Task<List<Entry>> Read(ComparedRun run) =>
        [
            .. (await run.ReadAsync("scores", [.. keys, .. values, "by", "summary"], cancellation))
                .Where(row => row is [.., "horizon", "pooled"]).Select(row => Entry.Of(row[..^2], keys.Length)),
        ];

        string[] headers = ["Model", "Variable", "Window", "Horizon", "RMSE A", "RMSE B", "Change", "Forecasts A", "Forecasts B"];
        var (first, second) = (await Read(a), await Read(b));
        var scores = Compare("Scores, pooled over units", first, second, headers, count => $"{count:N0}");
        return first.Join(second, entry => entry.Id, entry => entry.Id, (one, other) => one.Values[1] != other.Values[1]).Contains(true)
            ? scores with { Sentence = $"{scores.Sentence} Where the numbers of forecasts differ, the RMSEs cover different periods." }
            : scores;
    }

    // The first value is shown with its change, and the second beside it. The others only decide whether the rows differ.
    private static Difference Compare(string title, List<Entry> a, List<Entry> b, string[] headers, Func<double?, string> second)
    {
        Dictionary<string, Entry> inA = a.ToDictionary(entry => entry.Id), inB = b.ToDictionary(entry => entry.Id);
        var shared = a.Where(entry => inB.ContainsKey(entry.Id)).Select(entry => (A: entry, B: inB[entry.Id])).ToList();
        var changed = shared.Where(pair => pair.A.Values.Zip(pair.B.Values).Any(values => Differ(values.First, values.Second)))
            .OrderByDescending(pair => Math.Abs(pair.B.Values[0] - pair.A.Values[0] ?? 0)).ToList();
        List<Entry> onlyA = a.FindAll(entry => !inB.ContainsKey(entry.Id)), onlyB = b.FindAll(entry => !inA.ContainsKey(entry.Id));

        string[] Row(Entry? one, Entry? other)
        {
            var (from, to) = (one?.Values[0], other?.Values[0]);
            var change = from is null || to is null ? "" : Differ(from, to) ? $"{(to > from ? "+" : "")}{NumberStyle.Significant(to - from)}" : "0";
            return [.. (one ?? other)!.Key, NumberStyle.Significant(from), NumberStyle.Significant(to), change, second(one?.Values[1]),
                second(other?.Values[1])];
        }

        var verdict = a.Count + b.Count == 0 ? "neither run has any"
            : shared.Count == 0 ? "the runs have none in common"
            : changed.Count == 0 ? $"the {shared.Count:N0} that both runs have are the same"
            : $"{changed.Count:N0} of the {shared.Count:N0} that both runs have differ, the largest changes first";
        var rows = changed.Select(pair => Row(pair.A, pair.B)).Concat(onlyA.Select(entry => Row(entry, null))).Concat(onlyB.Select(entry => Row(null, entry)));
        return new(Words.Sentences($"{title}: {verdict}.", Only("A", onlyA), Only("B", onlyB)), new TextTable("", headers, rows).WithoutEmptyColumns());
    }

    private static string? Only(string run, List<Entry> entries) =>
        entries.Count == 0 ? null : $"{entries.Count:N0} only in {run} ({Words.List(entries.Select(entry => entry.Key[0]).Distinct())}).";

    private static bool Differ(double? a, double? b) =>
        a is { } one && b is { } other ? Math.Abs(one - other) > Rounding * Math.Max(Math.Abs(one), Math.Abs(other)) : a != b;

    private sealed record Entry(string[] Key, double?[] Values)
    {
        public string Id { get; } = string.Join('\0', Key);

        public static Entry Of(object?[] row, int keys) =>
            new([.. row[..keys].Select(cell => $"{cell}")], [.. row[keys..].Select(cell => cell is int count ? count : (double?)cell)]);
    }
}
