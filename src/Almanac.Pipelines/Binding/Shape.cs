using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Almanac.Models;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Binding;

/// <summary>The ways in which a type can be written in a pipeline. The binder and the JSON Schema both read this.</summary>
internal sealed class Shape
{
    private static readonly ConcurrentDictionary<Type, Shape> Known = new();

    private Shape(Type type)
    {
        Type = type;
        Scalar = ScalarKinds.Of(type);
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        Item = generic == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;
        Entry = generic == typeof(IReadOnlyDictionary<,>) ? (type.GenericTypeArguments[0], type.GenericTypeArguments[1]) : null;
        if (Scalar is null && Item is null && Entry is null)
        {
            Keys = new OrderedDictionary<string, PropertyInfo>(type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .Where(property => property.SetMethod is { IsPublic: true })
                .Select(property => KeyValuePair.Create(Spelling.Of(property), property)));
            Forms = [.. type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static)
                .Where(method => method.IsDefined(typeof(FormAttribute)))
                .OrderBy(method => ScalarKinds.Leniency(method.GetParameters()[0].ParameterType))];
        }
    }

    /// <summary>The model families by the word that <c>type:</c> takes.</summary>
    public static IReadOnlyDictionary<string, Type> Families { get; } = new SortedDictionary<string, Type>(
        typeof(ModelSettings).Assembly.GetExportedTypes()
            .Where(type => type.IsDefined(typeof(ModelTypeAttribute)))
            .ToDictionary(type => type.GetCustomAttribute<ModelTypeAttribute>()!.Name),
        StringComparer.Ordinal);

    public Type Type { get; }

    public ScalarKind? Scalar { get; }

    /// <summary>For a list, the type of its items.</summary>
    public Type? Item { get; }

    /// <summary>For a mapping whose keys the user chooses, the types of its keys and values.</summary>
    public (Type Key, Type Value)? Entry { get; }

    /// <summary>For a record, its keys.</summary>
    public IReadOnlyDictionary<string, PropertyInfo> Keys { get; } = new Dictionary<string, PropertyInfo>();

    /// <summary>For a record, its factories of one argument, the most particular first.</summary>
    public IReadOnlyList<MethodInfo> Forms { get; } = [];

    /// <summary>The shapes of the forms' arguments.</summary>
    public IEnumerable<Shape> Alternatives => Forms.Select(form => Of(form.GetParameters()[0].ParameterType));

    /// <summary>The fixed words that it can be.</summary>
    public IEnumerable<string> Words => Type.IsEnum ? ScalarKinds.Words(Type).Keys : Alternatives.SelectMany(shape => shape.Words);

    /// <summary>What it can be, for messages: "a number, auto or a list".</summary>
    public string Description => Choices().Distinct().ToList() switch
    {
        [] => "an empty mapping",
        [var only] => only,
        var several => $"{string.Join(", ", several[..^1])} or {several[^1]}",
    };

    public static Shape Of(Type type) => Known.GetOrAdd(Nullable.GetUnderlyingType(type) ?? type, plain => new Shape(plain));

    public static bool IsRequired(PropertyInfo key) => key.IsDefined(typeof(RequiredMemberAttribute));

    private IEnumerable<string> Choices() =>
        Type.IsEnum ? Words
        : Scalar is not null ? [Scalar.Description]
        : Item is not null ? ["a list like [a, b]"]
        : Entry is not null ? ["a mapping like { name: value }"]
        : Alternatives.SelectMany(shape => shape.Choices()).Concat(Keys.Count > 0 ? [$"a mapping with the keys {string.Join(", ", Keys.Keys)}"] : []);
}
