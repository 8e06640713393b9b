using System.Globalization;
using Almanac.Models;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Binding;

/// <summary>The types that a single YAML value can become.</summary>
internal static class ScalarKinds
{
    // From the most particular to the most lenient, which is the order in which a setting's forms are tried.
    private static readonly OrderedDictionary<Type, ScalarKind> Kinds = new()
    {
        [typeof(bool)] = new("true or false", text => bool.TryParse(text, out var value) ? value : null),
        [typeof(int)] = new("a whole number", text => int.TryParse(text, NumberStyles.AllowLeadingSign, null, out var value) ? value : null),
        [typeof(long)] = new("a whole number", text => long.TryParse(text, NumberStyles.AllowLeadingSign, null, out var value) ? value : null),
        [typeof(double)] = new("a number", text => double.TryParse(text, NumberStyles.Float, null, out var value) && double.IsFinite(value) ? value : null),
        [typeof(DateOnly)] = new("a date like 2019-12-31", text => DateOnly.TryParseExact(text, "O", out var value) ? value : null),
        [typeof(Period)] = new("a period like 2019, 2019Q4, 2019-12 or 2019-12-31", text => Period.TryParse(text, out var value) ? value : null),
        [typeof(CalendarSpan)] = new("a length of time like 45d, 3m or 2y", text => CalendarSpan.Parse(text)),
        [typeof(TimeSpan)] = new("a duration like 90s, 30min or 2h", text => Durations.Parse(text)),
        [typeof(Formula)] = new("a name or formula", Formula.Parse),
        [typeof(ModelName)] = new("a model's name", text => new ModelName(text)),
        [typeof(string)] = new("text", text => text),
    };

    public static ScalarKind? Of(Type type) => !type.IsEnum
        ? Kinds.GetValueOrDefault(type)
        : new(string.Join(", ", Words(type).Keys), text => Words(type).GetValueOrDefault(text));

    /// <summary>Lower for a kind that fewer texts fit.</summary>
    public static int Leniency(Type type) => type.IsEnum ? -1 : Kinds.IndexOf(type) is >= 0 and var rank ? rank : Kinds.Count;

    public static Dictionary<string, object> Words(Type type) => Enum.GetValues(type).Cast<Enum>().ToDictionary(Spelling.Of, object (value) => value);
}

/// <summary><paramref name="Parse"/> gives null for a text that does not fit, or throws a <see cref="FormatException"/> that says more.</summary>
internal sealed record ScalarKind(string Description, Func<string, object?> Parse);
