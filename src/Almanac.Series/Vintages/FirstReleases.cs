using Almanac.Series.Formulas;

namespace Almanac.Series.Vintages;

/// <summary>Each period's value of an expression in the first vintage that gave it one. Vintages are read once, as far as asked for.</summary>
internal sealed class FirstReleases(Timeline timeline, Expression expression, string? inside)
{
    private readonly IReadOnlyList<DateOnly> vintages = Timeline.VintagesOf(timeline.SourcesOf([new Formula(expression)]));

    private readonly Dictionary<(string Unit, Period Period), (DateOnly Vintage, double Value)> firsts = [];
    private readonly Lock gate = new();
    private int read;

    /// <summary>The values of <paramref name="known"/>, each replaced by its first release if that came by the origin.</summary>
    public Panel At(DateOnly origin, Panel known)
    {
        lock (gate)
        {
            for (; read < vintages.Count && vintages[read] <= origin; read++)
            {
                Read(vintages[read]);
            }

            return new Panel(known.Frequency, known.Units.Select(unit =>
            {
                var series = known[unit];
                var values = series.Values.ToArray();
                for (var offset = 0; offset < values.Length; offset++)
                {
                    values[offset] = firsts.TryGetValue((unit, series.Start + offset), out var first) && first.Vintage <= origin ? first.Value : values[offset];
                }

                return KeyValuePair.Create(unit, new TimeSeries(series.Start, values));
            }));
        }
    }

    private void Read(DateOnly vintage)
    {
        Panel panel;
        try
        {
            panel = timeline.At(vintage).Evaluate(expression, inside);
        }
        catch (MissingDataException)
        {
            return; // Another of the expression's sources starts later.
        }

        foreach (var unit in panel.Units)
        {
            foreach (var (period, value) in panel[unit].Observations())
            {
                firsts.TryAdd((unit, period), (vintage, value));
            }
        }
    }
}
