using System.Security.Cryptography;

namespace Almanac.Testing;

/// <summary>A folder of pipelines, a home, and a monthly series <c>y</c> whose vintages arrive when a test says so.</summary>
public sealed class Site : IDisposable
{
    public const string Models = """
        models:
          walk: { type: naive, target: y, rule: last }
          ar: { type: regression, target: y, regressors: { y: [1, 2] } }
        """;

    private const int FirstLength = 60;

    public Site(int vintages = 1) => AddVintages(vintages);

    public Scratch Files { get; } = new();

    public string Pipelines => Files["pipelines"];

    public string Home => Files["home"];

    public int Vintages { get; private set; }

    /// <summary>The hash of each table of a run, but for <c>fits</c>, which holds timings.</summary>
    public static Dictionary<string, string> TablesOf(string runFolder) => Directory.GetFiles(runFolder, "*.parquet")
        .Where(file => Path.GetFileName(file) != "fits.parquet")
        .ToDictionary(file => Path.GetFileName(file), file => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file))));

    /// <summary>Writes a pipeline in one step, as a worker may be watching, and returns its path.</summary>
    public string Write(string name, string keys = "", string models = Models) =>
        Place($"pipelines/{name}.yaml", $"name: {name}\nsources:\n  data: {{ path: data/*.csv }}\n{models}\n{keys}\n");

    /// <summary>Each adds a month and revises the one before. The first is dated January 2005.</summary>
    public void AddVintages(int count = 1, double surprise = 0)
    {
        for (var added = 0; added < count; added++, Vintages++)
        {
            var (random, value, start) = (new Random(7), 0.0, new DateOnly(2000, 1, 1));
            var length = FirstLength + Vintages;
            var rows = Enumerable.Range(0, length).Select(month =>
            {
                value = (0.7 * value) + random.NextDouble() - 0.5;
                return $"{start.AddMonths(month):yyyy-MM},{value + (month == length - 1 ? 0.01 + surprise : 0):0.0000}\n";
            });
            Place($"pipelines/data/{start.AddMonths(length):yyyy-MM}.csv", "date,y\n" + string.Concat(rows));
        }
    }

    public void Dispose() => Files.Dispose();

    private string Place(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Files[name])!);
        File.Move(Files.Write("aside", text), Files[name], overwrite: true);
        return Files[name];
    }
}
