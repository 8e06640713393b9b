using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.VectorAutoregression;

/// <summary>Forecasts through the smoother, so that a ragged edge and a scenario are both just values among the missing ones.</summary>
internal sealed class VarForecasts
{
    private readonly VarData data;
    private readonly VarData published;
    private readonly Period start;
    private readonly int first;
    private readonly StateSpaceModel model;

    /// <param name="system">Of the data, or of their differences.</param>
    /// <param name="integrate">Whether of their differences.</param>
    /// <param name="data">All the data, whether estimated on or not.</param>
    /// <param name="published">The same with their outliers, which settle where each forecast begins.</param>
    /// <param name="start">Their first period.</param>
    public VarForecasts(DynamicSystem system, bool integrate, VarData data, VarData published, Period start)
    {
        (this.data, this.published, this.start) = (data, published, start);
        if (system.Noise.Degree > 0)
        {
            (first, model) = (Math.Max(0, Array.IndexOf(data.Included, true) - (integrate ? 1 : 0)), VarStates.Build(system, integrate));
            return;
        }

        // An autoregression forgets everything before its last complete lags.
        var levels = integrate ? system.Integrated() : system;
        first = (data with { Included = [.. data.Included.Select(_ => true)] }).Rows(Math.Max(0, levels.Own.Degree - 1))[^1] + 1;
        CheckSize(levels.Size * VarStates.Blocks(levels), 1);
        model = VarStates.Continue(levels, data.Columns, first);
    }

    public Period Last(int series) => start + Array.FindLastIndex(published.Columns[series], double.IsFinite);

    /// <exception cref="ArithmeticException">The assumed values are impossible under the model.</exception>
    public List<ForecastPath> Paths(IReadOnlyList<int> targets, string unit, int horizon, IReadOnlyList<(int Series, Period Period, double Value)> assumed)
    {
        var periods = targets.Select(series => Last(series) + horizon).Concat(assumed.Select(one => one.Period))
            .Append(start + (data.Included.Length - 1)).Max() - start + 1 - first;
        CheckSize(model.States, periods);
        var values = VarStates.Interleave(data.Columns, first, periods);
        foreach (var (series, period, value) in assumed)
        {
            values[((period - start - first) * data.Size) + series] = value;
        }

        var smoother = new Smoother(model, values);
        return [.. targets.Select(series =>
        {
            var joint = smoother.Predict([.. Enumerable.Range(Last(series) + 1 - start - first, horizon).Select(period => (period, series))]);
            return joint.Mean.Concat(joint.Covariance).All(double.IsFinite)
                ? ForecastPath.Gaussian(data.Names[series], unit, Last(series) + 1, joint.Mean, joint.Covariance)
                : throw new ArithmeticException($"the forecasts of {data.Names[series]} overflow; the estimates are explosive");
        })];
    }

    // Only the last periods are smoothed, so far more states fit than in a model that is searched over.
    private static void CheckSize(long states, int periods)
    {
        if (states * states * periods > StateLimit.Cells)
        {
            throw new InputException(
                $"{states} series times lags are too many to forecast over {periods} periods; use fewer, a shorter horizon, or 'type: factor'");
        }
    }
}
