using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Models;

/// <summary>Future values assumed for one variable.</summary>
public sealed record ScenarioPath
{
    private readonly IReadOnlyList<double> following = [];
    private readonly IReadOnlyDictionary<Period, double> dated = new Dictionary<Period, double>();

    private ScenarioPath(IReadOnlyList<double> values) => following = values;

    private ScenarioPath(IReadOnlyDictionary<Period, double> values) => dated = values;

    /// <summary>Values for the periods that follow the variable's last observation.</summary>
    [Form]
    public static ScenarioPath Following(IReadOnlyList<double> values) => new(values);

    /// <summary>Values by period. Periods that are already observed keep their data.</summary>
    [Form]
    public static ScenarioPath Dated(IReadOnlyDictionary<Period, double> values) => new(values);

    /// <summary>The assumed values after <paramref name="last"/>, the variable's last observation, oldest first.</summary>
    internal IReadOnlyList<(Period Period, double Value)> After(Period last)
    {
        foreach (var period in dated.Keys.Where(period => period.Frequency != last.Frequency))
        {
            throw new InputException($"a scenario gives a value for {period}, but the variable is {last.Frequency.Word()}; write periods like {last + 1}");
        }

        return
        [
            .. following.Select((value, step) => (last + step + 1, value)),
            .. dated.Where(pair => pair.Key > last).OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value)),
        ];
    }
}
