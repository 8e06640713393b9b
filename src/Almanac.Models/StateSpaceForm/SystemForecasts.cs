using Almanac.Models.Results;
using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>Reads the forecasts of a unit's targets off a smoother, with and without the values that scenarios assume.</summary>
internal sealed class SystemForecasts(Grid grid, SystemInputs inputs, string unit, int horizon)
{
    private const int FurthestAssumption = 600;

    private readonly int[] targets =
        [.. Enumerable.Range(0, grid.Names.Count).Where(series => inputs.IsTarget(grid.Names[series]) && !grid.Published(series).IsEmpty)];

    /// <summary>The number of grid periods that hold the data and all forecasts.</summary>
    /// <exception cref="MissingDataException">No target has a value.</exception>
    public int Reach(bool withScenarios) => targets.Length == 0
        ? throw new MissingDataException($"too few values of {string.Join(", ", inputs.Targets)} in the sample")
        : targets.Select(series => grid.Published(series).End + horizon)
            .Concat(withScenarios ? Assumptions().Select(assumption => assumption.Period) : [])
            .Max(period => Math.Max(grid.Periods, grid.Place(period) + 1));

    public List<ScenarioForecast> Scenarios(FittedSystem fitted, List<string> warnings)
    {
        warnings.AddRange(inputs.Scenarios.Where(path => IndexOf(path.Series) < 0)
            .Select(path => $"the scenario '{path.Scenario}' goes without its path for {path.Series}, which is left out of the model"));
        var (forecasts, assumptions) = (new List<ScenarioForecast>(), Assumptions().ToLookup(assumption => assumption.Scenario));
        foreach (var scenario in inputs.Scenarios.Select(path => path.Scenario).Distinct())
        {
            var data = grid.Data(Reach(withScenarios: true));
            foreach (var (_, series, period, value) in assumptions[scenario])
            {
                data[(grid.Place(period) * grid.Rows) + grid.Row(series)] = value;
            }

            try
            {
                forecasts.AddRange(Paths(fitted.Smooth(data), []).Select(path => new ScenarioForecast(scenario, path)));
            }
            catch (ArithmeticException)
            {
                warnings.Add($"the scenario '{scenario}' is impossible under the model, which ties its values together exactly; assume fewer of them");
            }
        }

        return forecasts;
    }

    public List<ForecastPath> Paths(Smoother smoother, List<string> warnings)
    {
        var paths = new List<ForecastPath>();
        foreach (var series in targets)
        {
            var first = grid.Published(series).End + 1;
            var joint = smoother.Predict([.. Enumerable.Range(0, horizon).Select(step => (grid.Place(first + step), grid.Row(series)))]);
            if (joint.Mean.Concat(joint.Covariance).All(double.IsFinite))
            {
                paths.Add(ForecastPath.Gaussian(grid.Names[series], unit, first, joint.Mean, joint.Covariance));
            }
            else
            {
                warnings.Add($"{grid.Names[series]} has no forecast, because the data do not yet determine the diffuse states that it depends on");
            }
        }

        return paths.Count > 0 ? paths : throw new MissingDataException("too few observations to determine the diffuse states");
    }

    private int IndexOf(string name) =>
        Enumerable.Range(0, grid.Names.Count).FirstOrDefault(series => grid.Names[series] == name && !grid.Published(series).IsEmpty, -1);

    private IEnumerable<(string Scenario, int Series, Period Period, double Value)> Assumptions()
    {
        foreach (var (scenario, name, path) in inputs.Scenarios.Where(path => IndexOf(path.Series) >= 0))
        {
            var last = grid.Published(IndexOf(name)).End;
            foreach (var (period, value) in path.After(last))
            {
                yield return period - last <= FurthestAssumption
                    ? (scenario, IndexOf(name), period, value)
                    : throw new InputException(
                        $"the scenario '{scenario}' gives {name} a value for {period}, over {FurthestAssumption} periods ahead; remove it");
            }
        }
    }
}
