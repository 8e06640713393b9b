using System.IO.Compression;
using Almanac.Testing;

namespace Almanac.Cli.Tests;

public sealed class LimitTests
{
    // One process meets them all, each in a pipeline of its own, with a heap of 200 MB. The timeout only catches a hang.
    [Fact(Timeout = 180_000)]
    public async Task Inputs_far_past_each_limit_are_refused_under_a_cap_on_memory_and_time()
    {
        using var scratch = new Scratch();
        scratch.Write("small.csv", "month,x\n" + string.Concat(Enumerable.Range(0, 600).Select(at => $"{1970 + (at / 12)}M{(at % 12) + 1},{at % 7}\n")));
        scratch.Write("rows.csv", new string('\n', 6_000_000) + "year,x\n");
        scratch.Write("columns.csv", "year" + string.Concat(Enumerable.Repeat(",x", 1_000_000)) + "\n2019,1\n");
        using (var sparse = File.Create(scratch["size.csv"]))
        using (var gzip = new GZipStream(File.Create(scratch["bomb.gz"]), CompressionLevel.Fastest))
        {
            sparse.SetLength(600 << 20);
            var zeros = new byte[1 << 20];
            Enumerable.Range(0, 600).ToList().ForEach(_ => gzip.Write(zeros));
        }

        static string With(string file = "small.csv", string model = "type: naive, target: x", string more = "") =>
            $"sources: {{ s: {{ path: ../{file}, publication_lag: 0d }} }}\nmodels: {{ m: {{ {model} }} }}\n{more}";
        var aliases = "a0: &a0 [x, x, x, x]\n"
            + string.Concat(Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));
        (string Pipeline, string Refusal)[] cases =
        [
            (With("size.csv"), "500 MB a file"),
            (With("bomb.gz"), "500 MB when unpacked"),
            (With("rows.csv"), "5,000,000 rows"),
            (With("columns.csv"), "20,000 columns"),
            (With(more: $"# {new string('x', 2 << 20)}\n"), "1 MiB"),
            (With(more: $"units: {new string('[', 50_000)}\n"), "32 deep"),
            (With(more: aliases), "aliases"),
            (With(model: $"type: naive, target: '{new string('(', 5000)}x{new string(')', 5000)}'"), "100 deep"),
            (With(model: "type: arima, target: x, order: [0, 0, 0], seasonal: [0, 0, 4, 60]"), "limit is 200"),
            (With(more: "backtest: { from: 1200-01-01, every: week }\n"), "20,000 origins"),
        ];
        foreach (var (index, one) in cases.Index())
        {
            scratch.Write($"pipelines/p{index}.yaml", $"name: p{index}\n{one.Pipeline}");
        }

        var run = await AlmanacProcess.RunAsync(scratch.Folder, new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "C800000" }, "run",
            "--log-format", "text")
            .WaitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(2, run.Code);
        Assert.All(cases.Index(), one => Assert.Matches($@"p{one.Index}\b.*{one.Item.Refusal}", run.Error));
        Assert.DoesNotContain("Exception", run.Error);
    }
}
