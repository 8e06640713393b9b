using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Regression.Designs;

/// <summary>The published values of each term, in the form in which they enter the regression.</summary>
internal sealed class Histories(RegressionData data)
{
    private readonly Dictionary<Term, Panel> indicators = [];
    private readonly Dictionary<Term, Panel> bridged = [];

    public RegressionData Data => data;

    /// <summary>At the target's frequency, except for a MIDAS term.</summary>
    public Panel Of(Term term) => term.Kind switch
    {
        TermKind.Bridge => bridged.GetValueOrDefault(term) ?? (bridged[term] = Bridged(term)),
        TermKind.Midas => Indicator(term),
        _ => data.Variables[term.Formula].Panel,
    };

    /// <summary>An instrument of a higher frequency is aggregated as a bridge indicator is.</summary>
    public Panel Instrument(Formula formula, IReadOnlyList<int> lags) =>
        Of(new(formula, data.Variables[formula].Panel.Frequency > data.Frequency ? TermKind.Bridge : TermKind.Plain, lags, 0));

    /// <summary>A bridge or MIDAS indicator at its own frequency.</summary>
    public Panel Indicator(Term term) =>
        indicators.GetValueOrDefault(term) ?? (indicators[term] = data.Variables[term.Formula].Panel.Map(WithoutShortGaps));

    /// <summary>The indicator's periods that make up one of the target's, with their weights.</summary>
    public (Period First, double[] Weights) Aggregator(Term term, Period period)
    {
        var (indicator, frequency) = (data.Variables[term.Formula], data.Variables[term.Formula].Panel.Frequency);
        Period last = period.LastIn(frequency), before = (period - 1).LastIn(frequency);
        int count = last - before, earlier = before - (period - 2).LastIn(frequency);
        double[] weights = (indicator.Aggregation == Aggregation.Growth ? data.Outcome.Aggregation : indicator.Aggregation) switch
        {
            Aggregation.Last => [1],
            Aggregation.Sum => [.. Enumerable.Repeat(1.0, count)],
            Aggregation.Average => [.. Enumerable.Repeat(1.0 / count, count)],

            // The change in the period's mean level: 1/3, 2/3, 1, 2/3, 1/3 for a quarter.
            _ => [.. Enumerable.Range(1, earlier - 1).Select(step => (double)step / earlier),
                .. Enumerable.Range(0, count).Select(step => 1 - ((double)step / count))],
        };
        return (last - (weights.Length - 1), weights);
    }

    private Panel Bridged(Term term) => new(data.Frequency, Indicator(term).Units.Select(unit =>
    {
        var series = Indicator(term)[unit];
        var start = series.Start.FirstIn(data.Frequency);
        var values = new double[series.End.LastIn(data.Frequency) - start + 1];
        for (var offset = 0; offset < values.Length; offset++)
        {
            var (first, weights) = Aggregator(term, start + offset);
            values[offset] = weights.Select((weight, step) => weight * series[first + step]).Sum();
        }

        return KeyValuePair.Create(unit, new TimeSeries(start, values));
    }));

    // A holiday or a survey that was not taken should not cost a whole period of the target, so gaps up to that length are interpolated.
    private TimeSeries WithoutShortGaps(TimeSeries series)
    {
        var longest = series.Frequency.PeriodsPerYear() / data.Frequency.PeriodsPerYear();
        var values = series.Values.ToArray();
        for (int next = 1, last = 0; next < values.Length; next++)
        {
            if (!double.IsNaN(values[next]))
            {
                for (var missing = last + 1; missing < next && next - last - 1 <= longest; missing++)
                {
                    values[missing] = double.Lerp(values[last], values[next], (double)(missing - last) / (next - last));
                }

                last = next;
            }
        }

        return new(series.Start, values);
    }
}
