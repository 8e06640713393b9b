using Almanac.Models.Dynamics;
using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Systems;

/// <summary>A value assumed for one of the layout's variables.</summary>
internal readonly record struct Assumption(int Variable, Period Period, double Value);

/// <summary>
/// A system's joint forecast from its last complete period. Later data and a scenario's values are conditioned on. The variance has three
/// parts: the equations' shocks, the exogenous variables' forecast errors and, to first order, the coefficients' uncertainty.
/// </summary>
internal sealed class SystemForecasts
{
    // 400 MB of loadings.
    private const long MostCells = 50_000_000;

    private readonly SystemEstimate estimate;
    private readonly DynamicSystem system;
    private readonly IReadOnlyList<TimeSeries> endogenous;
    private readonly IReadOnlyList<Assumption> assumed;
    private readonly ExogenousPath[] exogenous;
    private readonly List<Assumption> published;
    private readonly Period start;
    private readonly int first;
    private readonly int periods;
    private readonly int horizon;

    public SystemForecasts(SystemEstimate estimate, IReadOnlyList<TimeSeries> endogenous,
        IReadOnlyList<ExogenousVariable> exogenous, int horizon, IReadOnlyList<Assumption> assumed)
    {
        (this.estimate, system, this.endogenous, this.horizon, this.assumed) = (estimate, estimate.System, endogenous, horizon, assumed);
        var anchor = Anchor();
        var last = estimate.Layout.Targets.Select(target => endogenous[target].End + horizon)
            .Concat(endogenous.Select(one => one.End)).Concat(assumed.Select(one => one.Period)).Max();
        start = exogenous.Select(one => one.Series.End + 1).Append(anchor + 1 - new Recursion(system).Reach).Min();
        (first, periods) = (anchor + 1 - start, last - start + 1);

        // A variable that enters only with a lag is not needed to the end, unless a scenario speaks of it.
        this.exogenous = [.. exogenous.Select((variable, column) => variable.Through(assumed.Any(one => one.Variable == system.Size + column)
            ? last
            : last - Enumerable.Range(0, system.Size).SelectMany(row => system.Driving[row, column].Lags).DefaultIfEmpty().Min()))];
        published = [.. endogenous.SelectMany((series, variable) =>
            series.Observations().Where(one => one.Period > anchor).Select(one => new Assumption(variable, one.Period, one.Value))).OrderBy(one => one.Period)];
    }

    /// <summary>Null if the system ties the assumed values together in another way.</summary>
    public List<ForecastPath>? Paths(string unit)
    {
        const double Step = 1e-4;
        var (joint, isPossible) = Solve(system, withLoadings: true);
        if (!isPossible)
        {
            return null;
        }

        var moved = estimate.Perturbed(Step).Select(other => Means(Solve(other, withLoadings: published.Count + assumed.Count > 0).Joint)).ToList();
        return [.. Means(joint).Select((means, place) =>
        {
            var (target, from) = (estimate.Layout.Targets[place], endogenous[estimate.Layout.Targets[place]].End + 1);
            double[] covariance = [.. Enumerable.Range(0, horizon * horizon)
                .Select(cell => joint.Covariance(target, from - start + (cell / horizon), from - start + (cell % horizon)))];
            foreach (var other in moved)
            {
                double[] slopes = [.. other[place].Zip(means, (value, mean) => Math.Abs(value - mean) > 1e-13 * Math.Abs(mean) ? (value - mean) / Step : 0)];
                Vectors.AddOuter(covariance, 1, slopes, slopes);
            }

            return means.Concat(covariance).All(double.IsFinite)
                ? ForecastPath.Gaussian(estimate.Layout.Names[target], unit, from, means, covariance)
                : throw new MissingDataException("an exogenous variable has a gap where the forecast needs its value");
        })];
    }

    private double[][] Means(JointPaths joint) => [.. estimate.Layout.Targets.Select(target =>
        Enumerable.Range(endogenous[target].End + 1 - start, horizon).Select(period => joint.Mean(target, period)).ToArray())];

    // The last period from which the recursion can start: every lag that it will need is known.
    private Period Anchor()
    {
        int[] lags = [.. endogenous.Select((_, column) => Enumerable.Range(0, system.Size).Max(row => system.Own[row, column].Degree))];
        for (var anchor = endogenous.Min(series => series.End); anchor >= endogenous.Min(series => series.Start); anchor -= 1)
        {
            if (endogenous.Zip(lags).All(one => one.First.Slice(anchor - one.Second + 1, anchor).All(double.IsFinite)))
            {
                return anchor;
            }
        }

        throw new MissingDataException("there is no period in which all the lags that the system needs are known");
    }

    private (JointPaths Joint, bool IsPossible) Solve(DynamicSystem model, bool withLoadings)
    {
        var (recursion, shocks) = (new Recursion(model), model.Covariance.RowCount);
        var width = withLoadings ? 1 + (shocks * (periods - first)) + exogenous.Sum(path => path.Steps) : 1;
        if ((long)recursion.Sources * periods * width > MostCells)
        {
            throw new InputException($"{periods - first} periods are too many to forecast for a system of this size; shorten the horizon or the scenario");
        }

        var joint = new JointPaths(recursion.Sources, periods, width);
        foreach (var (series, values) in endogenous.Concat(exogenous.Select(path => path.Expected)).Concat(PastShocks(model)).Index())
        {
            for (var period = 0; period < periods; period++)
            {
                joint.Mean(series, period) = series >= recursion.Sources - shocks && double.IsNaN(values[start + period]) ? 0 : values[start + period];
            }
        }

        if (withLoadings)
        {
            Load(joint, ErrorCovariance.Root(model.Covariance));
        }

        // A scenario overrules an exogenous value that was taken as certain.
        foreach (var (variable, period, value) in assumed.Where(one =>
            one.Variable >= model.Size && joint.Covariance(one.Variable, one.Period - start, one.Period - start) == 0))
        {
            joint.Mean(variable, period - start) = value;
        }

        recursion.Run(joint.Series, first, width);

        // Published values may miss an identity by rounding or a statistical discrepancy. Then the earlier ones count.
        published.ForEach(one => joint.Condition(one.Variable, one.Period - start, one.Value));
        return (joint, assumed.All(one => joint.Condition(one.Variable, one.Period - start, one.Value)));
    }

    private void Load(JointPaths joint, Matrix<double> shockRoot)
    {
        var (draw, firstShock) = (0, system.Size + exogenous.Length);
        for (var period = first; period < periods; period++, draw += shockRoot.RowCount)
        {
            for (var shock = 0; shock < shockRoot.RowCount; shock++)
            {
                shockRoot.Row(shock).ToArray().CopyTo(joint.Loadings(firstShock + shock, period)[draw..]);
            }
        }

        foreach (var (column, path) in exogenous.Index())
        {
            var root = ErrorCovariance.Root(Matrix<double>.Build.Dense(path.Steps, path.Steps, path.Future.Covariance));
            for (var step = 0; step < path.Steps; step++)
            {
                root.Row(step).ToArray().CopyTo(joint.Loadings(system.Size + column, path.Known.End + 1 + step - start)[draw..]);
            }

            draw += path.Steps;
        }
    }

    // MA errors carry past shocks into the forecast. Every period up to the anchor counts, whether estimated on or not.
    private IEnumerable<TimeSeries> PastShocks(DynamicSystem model) => Enumerable.Range(0, model.Covariance.RowCount).Select(row =>
    {
        var (ma, from, to) = (model.Noise[row, row], endogenous[row].Start, start + (first - 1));
        var errors = Enumerable.Repeat(-model.Constant[row], ma.Degree > 0 ? to - from + 1 : 0).ToArray();
        var terms = model.Own.Row(row).Zip(endogenous).Concat(model.Driving.Row(row).Select(weights => -1 * weights).Zip(exogenous.Select(path => path.Known)));
        foreach (var (weights, series) in terms.Where(term => ma.Degree > 0 && !term.First.IsZero))
        {
            Vectors.Add(errors, 1, weights.Filter(series.Slice(from - weights.Degree, to)));
        }

        for (var period = 0; period < errors.Length; period++)
        {
            errors[period] = double.IsNaN(errors[period])
                ? 0
                : errors[period] - ma.Lags.Where(lag => lag > 0 && lag <= period).Sum(lag => ma[lag] * errors[period - lag]);
        }

        return new TimeSeries(from, errors);
    });
}
