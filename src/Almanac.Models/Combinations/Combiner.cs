using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Combinations;

/// <summary>Combines, period by period, the members that have a forecast for it.</summary>
internal sealed class Combiner(CombinationSettings settings, ModelContext context)
{
    private const string TooShort = "some forecasts use the prior weights: the backtest's record is too short for this rule, or the members too alike";

    private readonly TrackRecord record = new(settings, context);
    private readonly Dictionary<((string, string, int) Kind, string Members), (double[] Weights, CombiningRegression? Regression)> learned = [];
    private readonly List<Weight> weights = [];
    private bool fellBack;

    public ModelResult Run()
    {
        var paths = settings.Of.SelectMany(member => context.Inputs[member].Forecasts.Select(path => (Member: member, Path: path)))
            .Where(one => one.Path.FirstHorizon <= context.Horizon).ToList();
        var variables = Variables(paths);
        List<ForecastPath> forecasts = [.. paths.Where(one => variables.Contains(one.Path.Variable))
            .GroupBy(one => (one.Path.Variable, one.Path.Unit)).Select(alike => Combine([.. alike]))];
        var absent = settings.Of.Except(paths.Where(one => variables.Contains(one.Path.Variable)).Select(one => one.Member));
        var units = forecasts.Select(path => path.Unit).Distinct().ToList();
        var lost = settings.Of.SelectMany(member => context.Inputs[member].Fits).Select(fit => fit.Unit)
            .Where(unit => unit != Panel.NoUnit && units is not [Panel.NoUnit]).Except(units);
        return new()
        {
            Forecasts = forecasts,
            Fits = [.. units.Select(unit => new Fit(unit, FitStatus.Converged)), .. lost.Select(unit => Fit.Skipped(unit, "no member has a forecast"))],
            Weights = weights,
            Warnings =
            [
                .. absent.Select(member => $"'{member}' has no forecast, so the combination goes on without it"),
                .. fellBack ? [TooShort] : Array.Empty<string>(),
            ],
        };
    }

    private HashSet<string> Variables(List<(ModelName Member, ForecastPath Path)> paths)
    {
        var working = paths.DistinctBy(one => one.Member).Count();
        var counts = paths.DistinctBy(one => (one.Member, one.Path.Variable)).CountBy(one => one.Path.Variable).ToList();
        bool Wanted(string variable, int members) => settings.Target is { } target ? variable == target.Name : members >= Math.Min(2, working);
        HashSet<string> chosen = [.. counts.Where(variable => Wanted(variable.Key, variable.Value)).Select(variable => variable.Key)];
        return chosen.Count > 0 ? chosen
            : working == 0 || (settings.Target is not null && working < settings.Of.Count) ? throw new MissingDataException("no member has a forecast")
            : throw new InputException(
                $"the members forecast {string.Join(", ", counts.Take(5).Select(variable => $"'{variable.Key}'"))}, but " +
                $"{(settings.Target is null ? "no two of them the same variable" : $"not '{settings.Target.Name}'")}; give them one target");
    }

    private ForecastPath Combine(List<(ModelName Member, ForecastPath Path)> members)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var lead = members.MinBy(one => one.Path.First).Path;
        List<Predictive> steps = [];
        var last = lead.First + (context.Horizon - lead.FirstHorizon);
        for (var period = lead.First; period <= last && members.Exists(one => one.Path.At(period) is not null); period += 1)
        {
            var present = members.Where(one => one.Path.At(period) is not null).Select(one => (one.Member, Density: one.Path.At(period)!)).ToList();
            steps.Add(Step(lead, period, present));
        }

        return lead with { Steps = steps, Correlation = Correlation([.. members.Select(one => one.Path)], lead.First, steps.Count) };
    }

    private Predictive Step(ForecastPath lead, Period period, List<(ModelName Member, Predictive Density)> present)
    {
        var benchmark = settings.Benchmark is { } name ? context.Inputs[name].At(lead.Variable, lead.Unit, period) : null;
        ModelName[] models = [.. present.Select(one => one.Member), .. benchmark is null ? [] : new[] { settings.Benchmark!.Value }];
        Predictive[] densities = [.. present.Select(one => one.Density), .. benchmark is null ? [] : new[] { benchmark }];
        var (shares, regression) = Learn(models, record.KindOf(lead.Variable, lead.Unit, context.Origin, period, lead.FirstHorizon + (period - lead.First)));
        if (settings.Rule == CombinationRule.LeastLoss)
        {
            shares = MemberWeights.LeastLoss(shares, Array.ConvertAll(densities, density => density.Mean), benchmark is not null);
        }

        Weight On(string member, double value) => new(WeightKind.Combination, lead.Variable, lead.Unit, period, member, value);
        weights.AddRange(settings.Of.Select(member => On(member.Text, Array.IndexOf(models, member) is >= 0 and var index ? shares[index] : 0)));
        if (regression?.Intercept is { } intercept)
        {
            weights.Add(On("(intercept)", intercept));
        }

        return regression?.Predict(densities) ?? MixturePredictive.Of(shares, densities);
    }

    private (double[] Weights, CombiningRegression? Regression) Learn(ModelName[] models, (string, string, int) kind)
    {
        var key = (kind, string.Join('\n', models));
        if (!learned.TryGetValue(key, out var found))
        {
            var prior = MemberWeights.Normalised(models.Select(model => settings.Prior.GetValueOrDefault(model.Text, 1)));
            var trials = settings.ReadsRecord ? record.Trials(models, kind) : [];
            learned[key] = found = settings.Rule switch
            {
                CombinationRule.Equal => (prior, null),
                CombinationRule.InverseMse => (MemberWeights.InverseMse(trials, prior), null),
                CombinationRule.PosteriorOdds or CombinationRule.LeastLoss => (MemberWeights.PosteriorOdds(trials, prior), null),
                CombinationRule.MostProbable => (MemberWeights.MostProbable(MemberWeights.PosteriorOdds(trials, prior)), null),
                _ => CombiningRegression.Fit(settings.Rule, trials) is { } regression ? (regression.Weights, regression) : (prior, null),
            };
            fellBack |= settings.Rule >= CombinationRule.Regression ? found.Regression is null : settings.ReadsRecord && trials.Count == 0;
        }

        return found;
    }

    // The mean of the correlation matrices of the members that state one for the whole path, which is itself a correlation matrix.
    private static double[]? Correlation(ForecastPath[] members, Period first, int steps)
    {
        var whole = members.Where(path => path.Correlation is not null && path.First == first && path.Steps.Count >= steps).ToList();
        return steps == 1 || whole.Count == 0 ? null
            : [.. Enumerable.Range(0, steps * steps)
                .Select(cell => whole.Average(path => path.Correlation![(cell / steps * path.Steps.Count) + (cell % steps)]))];
    }
}
