using System.Security.Cryptography;
using System.Text;
using Almanac.Data.Cells;
using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Yaml;
using Almanac.Series;

namespace Almanac.Pipelines.Definition;

/// <summary>Reads a pipeline file and checks all that can be checked without its data.</summary>
internal static class PipelineReader
{
    /// <exception cref="PipelineException">With every problem found.</exception>
    public static Pipeline Read(string file)
    {
        var (pipeline, problems) = TryRead(file);
        return problems.Count == 0 ? pipeline! : throw new PipelineException(problems);
    }

    /// <summary>With problems, the pipeline is null or holds only the settings that could be read.</summary>
    public static (Pipeline? Pipeline, IReadOnlyList<Problem> Problems) TryRead(string file)
    {
        try
        {
            return !File.Exists(file) ? Refuse("no such file; check the path, or write a pipeline with 'almanac init'")
                : new FileInfo(file).Length > YamlReader.MaxBytes ? Refuse("the file is larger than 1 MiB; if it holds data, write a pipeline for it with 'almanac init FILE'")
                : Parse(TextDecoder.Decode(file, File.ReadAllBytes(file), codePage: null).Text, file, Environment.GetEnvironmentVariable);
        }
        catch (InputException)
        {
            return Refuse("this is not a text file; if it holds data, write a pipeline for it with 'almanac init FILE'");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Refuse($"cannot be read: {error.Message}");
        }

        (Pipeline?, IReadOnlyList<Problem>) Refuse(string message) => (null, [new Problem(file, 0, message)]);
    }

    public static (Pipeline? Pipeline, IReadOnlyList<Problem> Problems) Parse(string text, string file, Func<string, string?> environment)
    {
        List<Problem> problems = [];
        var document = YamlReader.Read(text, Secrets.Noting(environment), (line, message) => problems.Add(new Problem(file, line, message)));
        if (document is not Mapping root)
        {
            const string Advice = "a pipeline is a mapping with 'name', 'sources' and 'models'; if this file holds data, write a pipeline for it with 'almanac init FILE'";
            return (null, document is null ? problems : [new Problem(file, document.Line, Advice)]);
        }

        var binder = new SettingsBinder();
        var pipeline = new Pipeline
        {
            File = file,
            Folder = Path.GetDirectoryName(Path.GetFullPath(file))!,
            Text = text,
            Sha256 = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text))),
            Settings = binder.BindRoot<PipelineSettings>(root),
            Root = root,
            Mentions = binder.Mentions,
            Recorded = RecordedSettings.Of(root, binder.Secrets),
        };
        problems.AddRange(binder.Problems.Where(problem => problem.Message.Length > 0).Select(problem => new Problem(file, problem.Line, problem.Message)));
        problems.AddRange(ModelReferences.Check(pipeline));
        return (pipeline, InOrder(problems));
    }

    public static IReadOnlyList<Problem> InOrder(IEnumerable<Problem> problems) => [.. problems.Distinct().OrderBy(problem => problem.Line)];
}
