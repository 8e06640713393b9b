using Almanac.Models.Distributions;

namespace Almanac.Models.Combinations;

/// <summary>Weights that are probabilities (Min and Zellner, in Zellner and Palm 2004, ch. 17). With no record, each is the prior.</summary>
internal static class MemberWeights
{
    public static double[] Normalised(IEnumerable<double> weights)
    {
        double[] given = [.. weights];
        var total = given.Sum();
        return Array.ConvertAll(given, weight => weight / total);
    }

    public static double[] InverseMse(IReadOnlyList<Trial> trials, double[] prior) =>
        FromLogs(prior, member => trials.Count == 0 ? 0 : -Math.Log(MeanSquaredError(trials, member)));

    /// <summary>A forecast without a spread is scored as a normal density with its member's past root mean squared error.</summary>
    public static double[] PosteriorOdds(IReadOnlyList<Trial> trials, double[] prior) => FromLogs(prior, member =>
    {
        var rmse = Math.Sqrt(MeanSquaredError(trials, member));
        Predictive Density(Predictive forecast) => forecast is PointPredictive ? Predictive.Normal(forecast.Mean, rmse) : forecast;
        return trials.Sum(trial => trial.Weight * Density(trial.Forecasts[member]).LogDensity(trial.Actual));
    });

    /// <summary>All weight on the largest, or on the first of several.</summary>
    public static double[] MostProbable(double[] probabilities) => Only(Array.IndexOf(probabilities, probabilities.Max()), probabilities.Length);

    /// <summary>
    /// The choice whose mean is nearest to the expectation over all models, which has the least expected squared error (tables 17.2 and
    /// 17.3). With a benchmark, which comes last and cannot be chosen, the members' mixture is a choice too. Without one it would always win.
    /// </summary>
    public static double[] LeastLoss(double[] probabilities, double[] means, bool hasBenchmark)
    {
        var members = means.Length - (hasBenchmark ? 1 : 0);
        double Mean(double[] weights) => weights.Zip(means, (weight, mean) => weight * mean).Sum();
        var choices = Enumerable.Range(0, members).Select(member => Only(member, means.Length));
        if (hasBenchmark && probabilities[..members].Sum() > 0)
        {
            choices = choices.Prepend(Normalised([.. probabilities[..members], 0]));
        }

        // Rounding must not decide between two members that are equally probable.
        return choices.MinBy(choice => (float)Math.Abs(Mean(choice) - Mean(probabilities)))!;
    }

    private static double[] Only(int chosen, int count) => [.. Enumerable.Range(0, count).Select(member => member == chosen ? 1.0 : 0)];

    private static double MeanSquaredError(IReadOnlyList<Trial> trials, int member) =>
        trials.Sum(trial => trial.Weight * Math.Pow(trial.Actual - trial.Forecasts[member].Mean, 2)) / trials.Sum(trial => trial.Weight);

    // Members with a faultless record have an infinite score and share all the weight.
    private static double[] FromLogs(double[] prior, Func<int, double> score)
    {
        double[] scores = [.. prior.Select((_, member) => score(member))];
        var best = scores.Max();
        return Normalised(scores.Zip(prior, (own, weight) => own == best ? weight : weight * Math.Exp(own - best)));
    }
}
