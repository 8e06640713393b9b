using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Testing;

/// <summary>Snapshots of data made in a test.</summary>
internal static class Snapshots
{
    /// <summary>One vintage of a source named <c>data</c>, seen on the last day that it covers.</summary>
    public static Snapshot Of(IReadOnlyDictionary<string, Panel> series, IReadOnlyDictionary<string, VariableSettings>? variables = null)
    {
        var origin = series.Values.SelectMany(panel => panel.Units.Select(unit => panel[unit].End.End)).Max();
        var history = new MemoryHistory(new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>> { [origin] = series });
        return new Timeline([new Source("data", history)], variables).At(origin);
    }

    public static Snapshot Of(params (string Name, TimeSeries Series)[] series) => Of(series.ToDictionary(one => one.Name, one => new Panel(one.Series)));

    /// <summary>The shipped US quarterly series, 1959Q1 to 2009Q3.</summary>
    public static Dictionary<string, Panel> UsMacro()
    {
        var rows = File.ReadLines(Path.Combine(Folders.SampleData, "us-macro-quarterly.csv")).Select(line => line.Split(',')).ToList();
        return Enumerable.Range(2, rows[0].Length - 2).ToDictionary(
            column => rows[0][column].Trim('"'),
            column => new Panel(new TimeSeries(Period.Quarter(1959, 1), [.. rows.Skip(1).Select(row => double.Parse(row[column]))])));
    }
}
