using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Almanac.Models.Distributions;

/// <summary>One of several distributions, drawn with the given probabilities.</summary>
/// <param name="Weights">Positive, adding up to 1.</param>
/// <param name="Parts">None of them a mixture.</param>
internal sealed record MixturePredictive(IReadOnlyList<double> Weights, IReadOnlyList<Predictive> Parts) : Predictive
{
    private const int Nodes = 10;
    private static readonly double[] Landmarks = [-10, -4, -1.5, 0, 1.5, 4, 10];
    private static readonly GaussLegendreRule UnitRule = new(0, 1, Nodes);

    public override double Mean => Average(part => part.Mean);

    public override double Sd
    {
        get
        {
            var mean = Mean;
            return Math.Sqrt(Average(part => (part.Sd * part.Sd) + ((part.Mean - mean) * (part.Mean - mean))));
        }
    }

    /// <summary>Mixes with weights that need not add up to 1. Parts without weight are left out and nested mixtures are opened.</summary>
    public static Predictive Of(IEnumerable<double> weights, IEnumerable<Predictive> parts)
    {
        var open = weights.Zip(parts)
            .SelectMany(pair => pair.Second is MixturePredictive inner ? inner.Weights.Select(weight => weight * pair.First).Zip(inner.Parts) : [pair])
            .Where(pair => pair.First > 0)
            .GroupBy(pair => pair.Second, pair => pair.First)
            .ToList();
        var total = open.Sum(part => part.Sum());
        return open switch
        {
            [] => throw new ArgumentException("a mixture needs a part with a positive weight", nameof(weights)),
            [var only] => only.Key,
            _ => new MixturePredictive([.. open.Select(part => part.Sum() / total)], [.. open.Select(part => part.Key)]),
        };
    }

    public override double Cdf(double value) => Math.Min(1, Average(part => part.Cdf(value)));

    public override double Quantile(double probability)
    {
        double[] bounds = [.. Parts.Select(part => part.Quantile(probability))];
        double low = bounds.Min(), width = bounds.Max() - low;
        double Excess(double share) => Cdf(low + (share * width)) - probability;
        if (!(width > 0) || Excess(0) >= 0)
        {
            return low;
        }

        // A point mass makes the distribution function jump, where Brent's method has no root to find.
        foreach (var mass in Parts.Where(part => part.Sd == 0 && Cdf(part.Mean) >= probability && Cdf(Math.BitDecrement(part.Mean)) < probability))
        {
            return mass.Mean;
        }

        return low + (width * (Excess(1) <= 0 ? 1 : Brent.TryFindRoot(Excess, 0, 1, 1e-12, 200, out var root) ? root : Bisect(Excess)));
    }

    /// <summary>The density of the parts that have one, unless the value is exactly a point mass.</summary>
    public override double LogDensity(double value)
    {
        double[] logs = [.. Parts.Select((part, index) => Math.Log(Weights[index]) + part.LogDensity(value))];
        var largest = logs.Max();
        return double.IsInfinity(largest) ? largest : largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }

    // The parts' average score less their disagreement, ∫ Σ w (F_part − F)², which is smooth at the outturn and so integrates well.
    public override double Crps(double actual)
    {
        var edges = Edges();
        var reach = Math.Max(edges[^1] - edges[0], double.Epsilon);
        var disagreement = 0.0;
        for (var node = 0; node < Nodes; node++)
        {
            double at = UnitRule.GetAbscissa(node), beyond = reach * ((1 / at) - 1);
            var sum = reach / (at * at) * (Disagreement(edges[0] - beyond) + Disagreement(edges[^1] + beyond));
            for (var edge = 1; edge < edges.Count; edge++)
            {
                sum += (edges[edge] - edges[edge - 1]) * Disagreement(double.Lerp(edges[edge - 1], edges[edge], at));
            }

            disagreement += UnitRule.GetWeight(node) * sum;
        }

        return Average(part => part.Crps(actual)) - disagreement;
    }

    internal override Predictive Affine(double shift, double scale) => new MixturePredictive(Weights, [.. Parts.Select(part => part.Affine(shift, scale))]);

    private static double Bisect(Func<double, double> excess)
    {
        double low = 0, high = 1;
        while (high - low > 1e-14)
        {
            var middle = (low + high) / 2;
            (low, high) = excess(middle) < 0 ? (middle, high) : (low, middle);
        }

        return high;
    }

    // Breakpoints between which every part's distribution function is smooth at the scale of the interval.
    private List<double> Edges()
    {
        List<double> edges = [];
        var marks = Parts.SelectMany(part => Landmarks.Select(landmark => (At: part.Mean + (landmark * part.Sd), part.Sd)));
        foreach (var (at, sd) in marks.OrderBy(mark => mark.At))
        {
            if (edges.Count == 0 || at - edges[^1] > 0.7 * sd)
            {
                edges.Add(at);
            }
        }

        return edges;
    }

    private double Disagreement(double value)
    {
        double first = Parts[0].Cdf(value), mean = 0, square = 0;
        for (var part = 1; part < Parts.Count; part++)
        {
            var gap = Parts[part].Cdf(value) - first;
            mean += Weights[part] * gap;
            square += Weights[part] * gap * gap;
        }

        return square - (mean * mean);
    }

    private double Average(Func<Predictive, double> of)
    {
        var sum = 0.0;
        for (var part = 0; part < Parts.Count; part++)
        {
            sum += Weights[part] * of(Parts[part]);
        }

        return sum;
    }
}
