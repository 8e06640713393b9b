using Almanac.Models.Arima;
using Almanac.Models.Dynamics;
using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Systems;

/// <summary>One unit's system at one origin.</summary>
internal sealed class SystemRun
{
    private readonly SystemSettings settings;
    private readonly SystemLayout layout;
    private readonly ModelContext context;
    private readonly string unit;
    private readonly TimeSeries[] endogenous;
    private readonly ExogenousVariable[] given;
    private readonly Period start;
    private readonly double[][] columns;
    private readonly int season;

    public SystemRun(SystemSettings settings, SystemLayout layout, ModelContext context, string unit)
    {
        (this.settings, this.layout, this.context, this.unit) = (settings, layout, context, unit);
        var frequency = EachUnit.Series(context.Snapshot.Get(settings.Endogenous.First()), unit).Frequency;
        endogenous = [.. settings.Endogenous.Select(formula => EachUnit.Series(context.Snapshot.Get(formula), unit, frequency))];
        given = [.. layout.Variables.Skip(endogenous.Length).Select(variable => new ExogenousVariable(variable, settings.Sources, context, unit, frequency))];
        var all = endogenous.Concat(given.Select(variable => variable.Series)).ToList();
        (start, season) = (all.Min(series => series.Start), ArimaEstimator.SeasonOf(frequency));
        columns = [.. all.Select(series => series.Slice(start, endogenous.Max(one => one.End)))];
        if (season == 1 && settings.Errors.Values.Any(error => error.SeasonalAr + error.SeasonalMa > 0))
        {
            throw new InputException("annual data have no seasons; remove 'seasonal_ar' and 'seasonal_ma' from 'errors'");
        }
    }

    private ExogenousVariable[] Exogenous => given[..layout.Exogenous.Count];

    public ModelResult Result()
    {
        var estimator = new SystemEstimator(settings, layout, columns, IsIncluded, season);
        var estimate = estimator.Estimate(context.Cancellation);
        var fit = new Fit(unit, estimate.HasConverged ? FitStatus.Converged : FitStatus.IterationLimit)
        {
            Iterations = estimate.Iterations,
            LogLikelihood = estimate.LogLikelihood,
            ParameterCount = estimate.Uncertainty.RowCount + (layout.Equations.Count * (layout.Equations.Count + 1) / 2),
            Observations = estimate.Observations,
            Message = Spelling.Of(settings.Method),
        };
        var result = new ModelResult { Fits = [fit], Forecasts = new SystemForecasts(estimate, endogenous, Exogenous, context.Horizon, []).Paths(unit)! };
        return !context.Detailed ? result : ModelResult.Join(
        [
            result with { Warnings = [.. BrokenIdentities(), .. HiddenFeedback(), .. Unidentified()] },
            Estimates(estimate, [.. estimator.Overidentification(estimate, unit)]),
            .. settings.Scenarios.Select(scenario => Scenario(scenario.Key, scenario.Value, estimate)),
            .. Implied(estimate),
        ]);
    }

    private bool IsIncluded(int row) => context.Sample.Includes(start + row);

    private ModelResult Estimates(SystemEstimate estimate, IReadOnlyList<Diagnostic> tests) => new()
    {
        Parameters = [.. estimate.Rows(unit), .. ErrorCovariance.Rows(unit, layout.Names, estimate.ShockCovariance, estimate.Observations)],
        Residuals = [.. estimate.Equations.Zip(estimate.Shocks, (equation, shocks) => new Residuals(equation.Name, unit, shocks, equation.Error.Count))],
        Diagnostics = tests,
        Findings = [.. tests.Where(test => test.PValue <= settings.Checks.Level).Select(test =>
            $"The data reject the exclusions of the equation of {test.Subject}: "
            + $"terms that it leaves out predict its error ({CheckReport.Significance(test.PValue!.Value)}).")],
    };

    private ModelResult Scenario(string name, IReadOnlyDictionary<Formula, ScenarioPath> paths, SystemEstimate estimate)
    {
        // Exogenous values come first, so that what is assumed of an endogenous one is put down to what is still free.
        var assumed =
            from path in paths
            let variable = layout.Variables.IndexOf(LinearReader.Key(path.Key))
            from one in path.Value.After(variable < endogenous.Length ? endogenous[variable].End : given[variable - endogenous.Length].Series.End)
            orderby variable < endogenous.Length
            select new Assumption(variable, one.Period, one.Value);
        return new SystemForecasts(estimate, endogenous, Exogenous, context.Horizon, [.. assumed]).Paths(unit) is { } forecasts
            ? new() { Scenarios = [.. forecasts.Select(forecast => new ScenarioForecast(name, forecast))] }
            : new() { Warnings = [$"the scenario '{name}' is impossible under the model, which ties its values together exactly; assume fewer of them"] };
    }

    private IEnumerable<ModelResult> Implied(SystemEstimate estimate)
    {
        var (whole, skeleton) = (Implications(estimate.System), Implications(estimate.Skeleton));
        string[] impulses = [.. layout.Exogenous, .. estimate.Equations.Select(equation => $"{equation.Name} shock")];
        var sizes = impulses.Select((name, place) => (name, impulses.Select((_, other) => other == place ? 1.0 : 0).ToArray()));
        yield return new() { Responses = [.. whole.Responses(sizes, layout.Targets, Dynamics.Implications.ResponseLags(season, context.Horizon))] };
        yield return skeleton.Roots();
        yield return skeleton.ReducedForm();
        var processes = Processes();
        yield return processes is null
            ? new() { Findings = ["Final equations were neither derived nor tested: an exogenous variable has too few values for an ARIMA model."] }
            : new()
            {
                Findings = [.. Exogenous.Zip(processes, (variable, fit) =>
                $"The exogenous {variable.Name} {(fit.Variance > 0 ? $"follows an {fit.Name}" : "is deterministic")}.")]
            };
        yield return whole.Equations(layout.Targets, processes?.ConvertAll(ExogenousProcess.Of));
        if (processes is not null && whole.AreDerivable && settings.Checks.IsOn)
        {
            Implication[] kinds = layout.Exogenous.Count > 0 ? Enum.GetValues<Implication>() : [Implication.FinalEquationOrders, Implication.Encompassing];
            yield return new CheckReport(layout.Names, unit, season, settings.Checks).Run(Sample(estimate, processes), layout.Targets, kinds, context);
        }
    }

    private Implications Implications(DynamicSystem system) => new(system, layout.Names, layout.Exogenous, unit, season);

    private List<ArimaFit>? Processes()
    {
        try
        {
            return [.. Exogenous.Select(variable => variable.Process)];
        }
        catch (MissingDataException)
        {
            return null;
        }
    }

    // Outside instruments cannot be simulated with the system, so the checks estimate it with its own.
    private CheckedSample Sample(SystemEstimate estimate, IReadOnlyList<ArimaFit> processes)
    {
        var closed = given.Length > layout.Exogenous.Count ? settings with { Instruments = new Dictionary<Formula, IReadOnlyList<int>>() } : settings;
        var (terms, own) = (new SystemLayout(closed), columns[..(endogenous.Length + layout.Exogenous.Count)]);
        var rows = CheckedSample.LongestRun(own, IsIncluded, new Recursion(estimate.System).Reach);
        double[][] cut = [.. own.Select(column => column[rows])];
        return new(cut[..endogenous.Length], cut[endogenous.Length..], processes, data =>
            new SystemEstimator(closed, terms, data, _ => true, season).Estimate(context.Cancellation).System);
    }

    private IEnumerable<string> BrokenIdentities()
    {
        // Published totals are rounded, and often differ a little from the sum of their parts.
        const double Share = 0.005;
        foreach (var (index, identity) in layout.Identities.Index())
        {
            var left = columns[layout.Equations.Count + index];
            var gaps = identity.Evaluate(variable => columns[layout.Variables.IndexOf(variable)], left.Length)
                .Zip(left, (right, value) => Math.Abs(value - right));
            var (row, worst) = gaps.Index().Where(gap => IsIncluded(gap.Index) && double.IsFinite(gap.Item)).DefaultIfEmpty().MaxBy(gap => gap.Item);
            if (worst > Share * left.Where(double.IsFinite).Average(Math.Abs))
            {
                yield return $"the identity of {layout.Names[layout.Equations.Count + index]} misses the data by {worst:G3} in {start + row}, "
                    + "and its forecasts leave that gap out; add the remainder as an exogenous variable";
            }
        }
    }

    // A variable that stands only in identities is a remainder, and is meant to be defined by the others.
    private IEnumerable<string> HiddenFeedback() =>
        from variable in layout.Exogenous.Intersect(layout.Equations.SelectMany(equation => equation.Terms).SelectMany(term => term.Form.Variables))
        let read = context.Snapshot.Reads(Formula.Parse(variable)).ToList()
        from source in settings.Endogenous.Where(formula => formula.Root.References().All(read.Contains)).Take(1)
        select $"{variable} is treated as exogenous, but its formula reads the endogenous {source}; if it depends on it, add it to 'identities'";

    private IEnumerable<string> Unidentified() =>
        settings.IsInstrumented
            ? []
            : new Identification(layout).Failures().Select(failure => $"{failure.Reason}; its estimates hold only if its error is independent of them");
}
