using Almanac.Series.Settings;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Almanac.Pipelines.Yaml;

/// <summary>Builds nodes from YamlDotNet's events. Its own document model would let a repeated key win, and has no limits.</summary>
internal sealed class YamlReader
{
    public const int MaxBytes = 1 << 20;
    public const int MaxDepth = 32;
    public const int MaxValues = 200_000;

    private readonly Dictionary<string, Node> anchors = [];
    private readonly Parser parser;
    private readonly Func<string, string?> environment;
    private readonly Action<int, string> report;

    private YamlReader(string text, Func<string, string?> environment, Action<int, string> report) =>
        (parser, this.environment, this.report) = (new Parser(new StringReader(text)), environment, report);

    /// <summary>The document, or null if it cannot be read at all. Each problem is reported with its line.</summary>
    public static Node? Read(string text, Func<string, string?> environment, Action<int, string> report)
    {
        var reader = new YamlReader(text, environment, report);
        try
        {
            return reader.Document();
        }
        catch (RefusedException refusal)
        {
            report(refusal.Line, refusal.Message);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var (line, message) = SyntaxAdvice.For(text, error, (int)(reader.parser.Current?.End.Line ?? 1));
            report(line, message);
        }

        return null;
    }

    private Node Document()
    {
        parser.Consume<Events.StreamStart>();
        if (!parser.TryConsume<Events.DocumentStart>(out _))
        {
            throw new RefusedException(0, "the file is empty; a pipeline needs 'name', 'sources' and 'models' ('almanac init' writes examples)");
        }

        var root = Value(1, isKey: false);
        parser.Consume<Events.DocumentEnd>();
        return parser.TryConsume<Events.DocumentStart>(out var second) && Value(1, isKey: false) is not Scalar { IsNull: true }
            ? throw new RefusedException((int)second.Start.Line, "a second document starts here; put each pipeline in a file of its own")
            : root;
    }

    private Node Value(int depth, bool isKey)
    {
        var start = parser.Consume<Events.ParsingEvent>();
        var line = (int)start.Start.Line;
        var node = depth > MaxDepth ? throw TooDeep(line) : start switch
        {
            Events.AnchorAlias { Value.Value: var alias } => anchors.GetValueOrDefault(alias)
                ?? throw new RefusedException(line, $"no anchor '&{alias}' is complete above this line; {Spelling.Suggest(alias, anchors.Keys)}"),
            Events.Scalar scalar => isKey ? new Scalar(line, scalar.Value) : ScalarValue(scalar, line),
            Events.SequenceStart => Items(line, depth),
            _ => Entries(line, depth),
        };
        if (node.Size > MaxValues)
        {
            throw new RefusedException(line, $"with its aliases written out, this holds more than {MaxValues:N0} values; use fewer aliases inside aliases");
        }

        if (start is Events.NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = node;
        }

        return node.Depth > MaxDepth ? throw TooDeep(line) : node;
    }

    private Scalar ScalarValue(Events.Scalar scalar, int line)
    {
        if (scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" })
        {
            return new Scalar(line, "", IsNull: true);
        }

        try
        {
            return new Scalar(line, EnvironmentValues.Expand(scalar.Value, environment)) { Written = scalar.Value };
        }
        catch (FormatException error)
        {
            report(line, error.Message);
            return new Scalar(line, scalar.Value) { IsBroken = true };
        }
    }

    private Sequence Items(int line, int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1, isKey: false));
        }

        return new Sequence(line, items);
    }

    private Mapping Entries(int line, int depth)
    {
        OrderedDictionary<string, (Scalar Key, Node Value)> own = [];
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var written = Value(depth + 1, isKey: true);
            var key = written as Scalar ?? throw new RefusedException(written.Line, "a key must be plain text; put quotes round it");
            if (!own.TryAdd(key.Text, (key, Value(depth + 1, isKey: false))))
            {
                report(key.Line, $"the key '{key.Text}' is repeated from line {own[key.Text].Key.Line}; remove or rename one of them");
            }
        }

        if (!own.Remove("<<", out var merge))
        {
            return new Mapping(line, [.. own.Values]);
        }

        // A mapping's own keys win over merged ones, and earlier merged mappings over later ones.
        OrderedDictionary<string, (Scalar Key, Node Value)> merged = [];
        foreach (var other in merge.Value is Sequence several ? several.Items : [merge.Value])
        {
            var mapping = other as Mapping ?? throw new RefusedException(merge.Key.Line, "'<<' merges a mapping; write it like '<<: *anchor'");
            foreach (var entry in mapping.Entries)
            {
                merged.TryAdd(entry.Key.Text, entry);
            }
        }

        foreach (var (name, entry) in own)
        {
            merged[name] = entry;
        }

        return new Mapping(line, [.. merged.Values]);
    }

    private static RefusedException TooDeep(int line) => new(line, $"values are nested more than {MaxDepth} deep; check the indentation and brackets");

    private sealed class RefusedException(int line, string message) : Exception(message)
    {
        public int Line { get; } = line;
    }
}
