using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text;
using Almanac.Series.Formulas;

namespace Almanac.Series.Settings;

/// <summary>Reads a settings object through all its fields, so that no family has to list its formulas or write its own fingerprint.</summary>
internal static class SettingsGraph
{
    /// <summary>Every value of a type anywhere inside the settings.</summary>
    public static IEnumerable<T> Find<T>(object? settings) => settings is T found ? [found] : Children(settings).SelectMany(child => Find<T>(child.Value));

    /// <summary>What a pipeline's checks would find in settings that were made in code.</summary>
    public static IEnumerable<string> Problems(object? settings) => IsLeaf(settings) ? [] :
    [
        .. OutOfRange(settings!),
        .. Children(settings).SelectMany(child => Problems(child.Value)),
        .. (settings as IChecked)?.Check().Select(problem => problem.Message) ?? [],
    ];

    /// <summary>A text that differs whenever any setting does.</summary>
    public static string Fingerprint(object? settings)
    {
        var text = new StringBuilder();
        Append(settings);
        return text.ToString();

        void Append(object? value)
        {
            if (IsLeaf(value))
            {
                var written = Convert.ToString(value, CultureInfo.InvariantCulture);
                text.Append(value is null ? "null" : $"{written!.Length}:{written}");
                return;
            }

            text.Append(value is IEnumerable ? "" : value!.GetType().Name).Append('(');
            foreach (var (name, child) in Children(value))
            {
                text.Append(name).Append('=');
                Append(child);
            }

            text.Append(')');
        }
    }

    private static IEnumerable<string> OutOfRange(object settings) =>
        from property in settings.GetType().GetProperties()
        let range = property.GetCustomAttribute<RangeAttribute>()
        where range is not null
        from number in Find<IConvertible>(property.GetValue(settings))
        where number is int or double && !range.IsValid(number)
        select $"{property.Name} is {number}, outside {range.Minimum} to {range.Maximum}";

    private static bool IsLeaf(object? value) => value is null or IConvertible or Formula or Period or DateOnly or CalendarSpan or IOutsideData;

    private static IEnumerable<(string Name, object? Value)> Children(object? value)
    {
        if (IsLeaf(value))
        {
            yield break;
        }

        if (value is IEnumerable items)
        {
            foreach (var item in items)
            {
                yield return ("", item);
            }

            yield break;
        }

        for (var type = value!.GetType(); type is not null; type = type.BaseType)
        {
            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly);
            foreach (var field in fields.OrderBy(field => field.Name, StringComparer.Ordinal))
            {
                yield return (field.Name, field.GetValue(value));
            }
        }
    }
}
