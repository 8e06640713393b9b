using System.Reflection;
using Almanac.Evaluation.Tables;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Reports.Tables;

/// <summary>A list of row records as files hold it: the record's properties are the columns.</summary>
internal sealed record StoredTable(string Name, IReadOnlyList<StoredColumn> Columns, IReadOnlyList<object> Rows)
{
    public static IEnumerable<StoredTable> AllOf(RunTables tables) => PropertiesOf(typeof(RunTables)).Select(table => new StoredTable(
        Spelling.Of(table),
        [.. PropertiesOf(table.PropertyType.GenericTypeArguments[0]).Select(StoredColumn.Of)],
        (IReadOnlyList<object>)table.GetValue(tables)!));

    // Reflection promises no order, but metadata tokens follow the source.
    private static IEnumerable<PropertyInfo> PropertiesOf(Type record) =>
        record.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.CanWrite).OrderBy(property => property.MetadataToken);
}

/// <summary>A column, the type that files store it as, and a row's value in that type or null.</summary>
internal sealed record StoredColumn(string Name, Type Type, Func<object, object?> ValueIn)
{
    public static StoredColumn Of(PropertyInfo property)
    {
        var (name, type) = (Spelling.Of(property), Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType);
        if (type.IsEnum)
        {
            var words = Enum.GetValues(type).Cast<Enum>().ToDictionary(member => (object)member, Spelling.Of);
            return new(name, typeof(string), row => property.GetValue(row) is { } member ? words[member] : null);
        }

        return type == typeof(Period) ? new(name, typeof(string), row => property.GetValue(row)?.ToString())
            : new(name, type, row => property.GetValue(row) switch
            {
                double number when !double.IsFinite(number) => null,
                "" => null,
                var value => value,
            });
    }
}
