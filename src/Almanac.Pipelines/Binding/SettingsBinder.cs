using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using Almanac.Models;
using Almanac.Pipelines.Yaml;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Binding;

/// <summary>A formula or a model's name, and where it was written.</summary>
internal sealed record Mention(object Value, int Line, IReadOnlyList<string> Path)
{
    /// <summary>The variable that it defines, if any.</summary>
    public string? Variable => Path is ["variables", var name, ..] ? name : null;
}

/// <summary>Turns nodes into settings, and goes on after a problem so that all of them are listed.</summary>
internal sealed class SettingsBinder
{
    public List<(int Line, string Message)> Problems { get; } = [];

    public List<Mention> Mentions { get; } = [];

    /// <summary>The values of keys marked as secret.</summary>
    public List<Scalar> Secrets { get; } = [];

    /// <summary>Holds whatever could be read. If there are problems, even its required keys may be null.</summary>
    public T BindRoot<T>(Mapping root) => (T)Record(Shape.Of(typeof(T)), root, new Place([], root.Line));

    private object? Bind(Type type, Node node, Place place)
    {
        var shape = Shape.Of(type);
        var before = Problems.Count;
        var value = node switch
        {
            Scalar { IsBroken: true } => Fail(node.Line, ""),
            Scalar { IsNull: true } => Fail(place.Line, $"'{place}' has no value; give it {Wanted(shape)}, or remove it"),
            Scalar when shape.Scalar is null && shape.Keys.ContainsKey(place.Path[^1]) => Fail(place.Line, $"'{place.Path[^1]}' is a key of the entry above; indent it further"),
            Mapping mapping when type == typeof(ModelSettings) => Model(mapping, place),
            Mapping mapping when shape.Entry is { } entry => Dictionary(entry.Key, entry.Value, mapping, place),
            Mapping mapping when shape.Keys.Count > 0 && type != typeof(ModelSettings) => Record(shape, mapping, place),
            Scalar scalar when shape.Scalar is not null => Single(shape, scalar, place),
            _ when shape.Item is { } item => List(item, node, place),
            _ => Form(shape, node, place),
        };

        // The good entries of a dictionary are kept, so that the checks of names can use them.
        return Problems.Count == before || shape.Entry is not null ? value : null;
    }

    private object? Model(Mapping mapping, Place place)
    {
        if (mapping["type"] is not Scalar { Text: var name, Line: var line })
        {
            return Fail(place.Line, $"'{place}' needs a 'type'; choose from {string.Join(", ", Shape.Families.Keys)}");
        }

        return Shape.Families.TryGetValue(name, out var family)
            ? Record(Shape.Of(family), new Mapping(mapping.Line, [.. mapping.Entries.Where(entry => entry.Key.Text != "type")]), place)
            : Fail(line, $"no model type '{name}'; {Spelling.Suggest(name, Shape.Families.Keys)}");
    }

    private object Record(Shape shape, Mapping mapping, Place place)
    {
        var settings = Activator.CreateInstance(shape.Type, nonPublic: true)!;
        var before = Problems.Count;
        var inside = place.Path.Count == 0 ? "" : $" in '{place}'";
        List<string> meant = [];
        foreach (var (key, node) in mapping.Entries)
        {
            if (!shape.Keys.TryGetValue(key.Text, out var property))
            {
                meant.Add(Spelling.Suggest(key.Text, shape.Keys.Keys));
                var advice = key.Text.Contains(':') ? "put a space after the colon"
                    : node is Scalar { IsNull: true } && !char.IsLetter(key.Text.FirstOrDefault()) ? "a value with a comma needs quotes round it inside { }"
                    : meant[^1];
                Fail(key.Line, $"unknown key '{key.Text.Split(':')[0]}'{inside}; {advice}");
                continue;
            }

            if (node is Scalar secret && property.IsDefined(typeof(SecretAttribute)))
            {
                Secrets.Add(secret);
            }

            if (Bind(property.PropertyType, node, place.Below(key) with { Range = property.GetCustomAttribute<RangeAttribute>() }) is { } value)
            {
                property.SetValue(settings, value);
            }
        }

        foreach (var (name, property) in shape.Keys.Where(key => Shape.IsRequired(key.Value) && mapping[key.Key] is null && !meant.Contains($"did you mean '{key.Key}'?")))
        {
            Fail(place.Line, $"the key '{name}' is missing{inside}; add it, with {Wanted(Shape.Of(property.PropertyType))}");
        }

        return Problems.Count == before ? Checked(settings, mapping, place) : settings;
    }

    private object Checked(object settings, Node node, Place place)
    {
        foreach (var problem in (settings as IChecked)?.Check() ?? [])
        {
            var line = problem.Key.Length > 0 && node.LineOf(problem.Key.Split('.')) is var found && found != node.Line ? found : place.Line;
            Fail(line, place.Path.Count == 0 ? problem.Message : $"in '{place}': {problem.Message}");
        }

        return settings;
    }

    private IDictionary Dictionary(Type keyType, Type valueType, Mapping mapping, Place place)
    {
        var entries = (IDictionary)Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(keyType, valueType))!;
        foreach (var (written, node) in mapping.Entries)
        {
            var key = Bind(keyType, written, place with { Range = null });
            if (Bind(valueType, node, place.Below(written)) is { } value && key is not null)
            {
                if (entries.Contains(key))
                {
                    Fail(written.Line, $"'{written.Text}' is given twice in '{place}'; remove one");
                }

                entries[key] = value;
            }
        }

        return entries;
    }

    private Array List(Type itemType, Node node, Place place)
    {
        var nodes = node is Sequence sequence ? sequence.Items : [node];
        nodes = itemType == typeof(Formula) ? SplitCalls.Rejoin(nodes) : nodes;
        var items = Array.CreateInstance(itemType, nodes.Count);
        foreach (var (position, item) in nodes.Index())
        {
            if (Bind(itemType, item, place with { Line = item.Line }) is { } value)
            {
                items.SetValue(value, position);
            }
        }

        return items;
    }

    private object? Single(Shape shape, Scalar scalar, Place place)
    {
        object? value;
        try
        {
            value = shape.Scalar!.Parse(scalar.Text);
        }
        catch (FormatException error)
        {
            return Fail(scalar.Line, $"in '{place}': {error.Message}");
        }

        if (value is Formula or ModelName)
        {
            Mentions.Add(new Mention(value, scalar.Line, place.Path));
        }

        if (value is int or long or double && place.Range is { } range && !range.IsValid(value))
        {
            var upper = Convert.ToDouble(range.Maximum) >= int.MaxValue ? "" : $" and {(range.MaximumIsExclusive ? "below" : "at most")} {range.Maximum}";
            return Fail(scalar.Line, $"'{place}' is {scalar.Text}, but must be {(range.MinimumIsExclusive ? "above" : "at least")} {range.Minimum}{upper}");
        }

        return value ?? Mismatch(shape, scalar, place);
    }

    private object? Form(Shape shape, Node node, Place place)
    {
        if (shape.Forms.FirstOrDefault(form => Fits(Shape.Of(form.GetParameters()[0].ParameterType), node)) is not { } chosen)
        {
            return Mismatch(shape, node, place);
        }

        var parameter = chosen.GetParameters()[0];
        var before = Problems.Count;
        var argument = Bind(parameter.ParameterType, node, place with { Range = parameter.GetCustomAttribute<RangeAttribute>() ?? place.Range });
        try
        {
            return Problems.Count > before ? null : Checked(chosen.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [argument], null)!, node, place);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InputException)
        {
            return Fail(node.Line, $"in '{place}': {error.Message}");
        }
    }

    // Whether the node is meant as this shape, even if something inside it is wrong.
    private static bool Fits(Shape shape, Node node) => node switch
    {
        Scalar scalar when shape.Scalar is { } kind => shape.Type == typeof(Formula)
            || (shape.Type == typeof(CalendarSpan) ? scalar.Text is [>= '0' and <= '9', ..] : kind.Parse(scalar.Text) is not null),
        Sequence when shape.Item is not null => true,
        Scalar when shape.Item is { } item => Fits(Shape.Of(item), node),
        Mapping when shape.Entry is not null || shape.Keys.Count > 0 => true,
        _ => shape.Alternatives.Any(alternative => Fits(alternative, node)),
    };

    private object? Mismatch(Shape shape, Node node, Place place)
    {
        var found = node switch { Scalar scalar => $"'{scalar.Text}'", Sequence => "a list", _ => "a mapping" };
        var guess = node is Scalar word && Spelling.Suggest(word.Text, shape.Words) is var advice && advice.EndsWith('?') ? $"; {advice}" : "";
        return Fail(node.Line, $"'{place}' is {found}, but must be {Wanted(shape)}{guess}");
    }

    private static string Wanted(Shape shape) => shape.Type == typeof(ModelSettings) ? "a mapping like { type: naive, target: gdp }" : shape.Description;

    // An empty message marks a problem that was reported earlier.
    private object? Fail(int line, string message)
    {
        Problems.Add((line, message));
        return null;
    }

    private sealed record Place(IReadOnlyList<string> Path, int Line, RangeAttribute? Range = null)
    {
        public Place Below(Scalar key) => this with { Path = [.. Path, key.Text], Line = key.Line };

        public override string ToString() => string.Join('.', Path);
    }
}
