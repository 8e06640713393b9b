namespace Almanac.Pipelines.Yaml;

/// <summary>A YAML value with its line, after aliases and merge keys are resolved.</summary>
internal abstract record Node(int Line)
{
    /// <summary>The number of values inside, with every alias counted in full.</summary>
    public virtual long Size => 1;

    public virtual int Depth => 1;

    /// <summary>The line of the value at a path of keys and list positions, or of the nearest value on the way there.</summary>
    public int LineOf(params IEnumerable<string> path)
    {
        var (node, line) = (this, Line);
        foreach (var step in path)
        {
            if (node is Mapping mapping && mapping.Entries.FirstOrDefault(entry => entry.Key.Text == step) is ({ } key, { } value))
            {
                (node, line) = (value, key.Line);
            }
            else if (node is Sequence sequence && int.TryParse(step, out var position) && (uint)position < (uint)sequence.Items.Count)
            {
                (node, line) = (sequence.Items[position], sequence.Items[position].Line);
            }
            else
            {
                break;
            }
        }

        return line;
    }
}

/// <summary>Always text: what it means depends on the key that takes it, so the unit <c>NO</c> is Norway.</summary>
internal sealed record Scalar(int Line, string Text, bool IsNull = false) : Node(Line)
{
    /// <summary>The text before environment values were put in.</summary>
    public string Written { get; init; } = Text;

    /// <summary>Set if an environment value was missing, which is already reported.</summary>
    public bool IsBroken { get; init; }
}

internal sealed record Sequence(int Line, IReadOnlyList<Node> Items) : Node(Line)
{
    public override long Size { get; } = 1 + Items.Sum(item => item.Size);

    public override int Depth { get; } = 1 + Items.Select(item => item.Depth).DefaultIfEmpty().Max();
}

internal sealed record Mapping(int Line, IReadOnlyList<(Scalar Key, Node Value)> Entries) : Node(Line)
{
    public override long Size { get; } = 1 + Entries.Sum(entry => 1 + entry.Value.Size);

    public override int Depth { get; } = 1 + Entries.Select(entry => entry.Value.Depth).DefaultIfEmpty().Max();

    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;

    public IEnumerable<string> Keys => Entries.Select(entry => entry.Key.Text);
}
