using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Ingestion;

/// <summary>What a vintage did to the values of the one before.</summary>
/// <param name="Revised">The share of them that changed.</param>
/// <param name="Withdrawn">The share of them that disappeared.</param>
/// <param name="Dropped">The series that disappeared altogether.</param>
/// <param name="NewFrequency">Describes a series whose frequency changed, if there is one.</param>
internal sealed record Revision(double Revised, double Withdrawn, IReadOnlyList<string> Dropped, string? NewFrequency)
{
    private const double UsualMaxWithdrawn = 0.5;

    public static Revision Between(Dataset before, Dataset after)
    {
        long values = 0, revised = 0, withdrawn = 0;
        string? newFrequency = null;
        foreach (var (key, old) in before.Series)
        {
            var now = after.Series.GetValueOrDefault(key);
            if (now is not null && now.Frequency != old.Frequency)
            {
                // Two or three values do not show a frequency for certain.
                newFrequency ??= old.Observations().Count() > 3 ? $"{key} was {old.Frequency.Word()} and is now {now.Frequency.Word()}" : null;
                continue;
            }

            var current = now is null ? [] : now.Values;
            var shift = now is null ? 0 : old.Start - now.Start;
            for (var at = 0; at < old.Values.Length; at++)
            {
                var (was, value) = (old.Values[at], (uint)(at + shift) < (uint)current.Length ? current[at + shift] : double.NaN);
                if (!double.IsNaN(was))
                {
                    (values, withdrawn, revised) =
                        (values + 1, withdrawn + (double.IsNaN(value) ? 1 : 0), revised + (value != was && !double.IsNaN(value) ? 1 : 0));
                }
            }
        }

        return new((double)revised / Math.Max(1, values), (double)withdrawn / Math.Max(1, values),
            [.. before.Notes.Keys.Where(name => !after.Notes.ContainsKey(name))], newFrequency);
    }

    /// <summary>Why a vintage must be set aside, or null.</summary>
    /// <param name="checks">The source's checks.</param>
    /// <param name="date">The vintage's date.</param>
    /// <param name="data">The vintage.</param>
    /// <param name="revision">What it changed; null for the first.</param>
    /// <param name="onlyStated">Leaves out the checks that the user did not ask for.</param>
    public static string? Fault(CheckSettings checks, DateOnly date, Dataset data, Revision? revision, bool onlyStated)
    {
        if (checks.Frequency.Count > 0 && data.Series.FirstOrDefault(series => !checks.Frequency.Contains(series.Value.Frequency)) is { Value: not null } odd)
        {
            return $"{odd.Key} is {odd.Value.Frequency.Word()}, "
                + $"but 'checks.frequency' expects {string.Join(" or ", checks.Frequency.Select(frequency => frequency.Word()))}";
        }

        if (checks.MaxLag is { } lag && data.Series.Count > 0 && data.Series.Values.MaxBy(series => series.End.End)!.End is var last
            && lag.After(last.End) < date)
        {
            return $"its newest observation is of {last}, older than 'checks.max_lag' allows ({lag})";
        }

        var maxWithdrawn = checks.MaxWithdrawn ?? (onlyStated ? 1 : UsualMaxWithdrawn);
        return revision is null ? null
            : revision.NewFrequency is not null && checks.Frequency.Count == 0 && !onlyStated ? revision.NewFrequency
            : revision.Withdrawn > maxWithdrawn
                ? $"it withdraws {Percent(revision.Withdrawn)} of the values, over the {Percent(maxWithdrawn)} of 'checks.max_withdrawn'"
            : revision.Revised > checks.MaxRevised
                ? $"it revises {Percent(revision.Revised)} of the values, over the {Percent(checks.MaxRevised.Value)} of 'checks.max_revised'"
            : null;
    }

    public static string Percent(double share) => $"{100 * share:0.#}%";
}
