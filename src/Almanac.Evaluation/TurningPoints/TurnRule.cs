using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>Turning points as Zellner, Hong and Gulati (1990) define and call them.</summary>
internal sealed class TurnRule(TurningPointSettings settings)
{
    /// <summary>Whether the origin's vintage shows a possible peak or trough in the last observation.</summary>
    public TurnKind? CaseOf(IssuedPath issued)
    {
        double[] backwards = [.. Enumerable.Range(0, settings.Before + 1).Select(back => issued.Seen(back))];
        return Recedes(backwards, TurnKind.Downturn) ? TurnKind.Downturn : Recedes(backwards, TurnKind.Upturn) ? TurnKind.Upturn : null;
    }

    /// <summary>Null if no case arises or the path is too short to judge it.</summary>
    public TurningPointRow? Call(IssuedPath issued)
    {
        if (!issued.Covers(settings.After) || CaseOf(issued) is not { } kind)
        {
            return null;
        }

        var probability = settings.After == 1
            ? NextStepProbability(issued, kind)
            : JointPaths.Probability(issued.Path, settings.After, [issued.Seen()], values => Recedes(values, kind));

        // A model whose forecast is the last value sits exactly on an even threshold, where rounding must not decide.
        var call = probability > settings.Costs.Threshold + 1e-12;
        var occurred = Occurred(issued, kind, settings.After);
        var (run, path) = (issued.Run, issued.Path);
        return new(run.Model, path.Variable, path.Unit, run.Origin, path.First, kind, probability, call, occurred, occurred is null ? null : occurred == call);
    }

    public static double NextStepProbability(IssuedPath issued, TurnKind kind) =>
        kind == TurnKind.Downturn ? JointPaths.Below(issued.Path.Steps[0], issued.Seen()) : 1 - issued.Path.Steps[0].Cdf(issued.Seen());

    /// <summary>Judged inside the vintage that gives the outturn of the last of the steps; null until then.</summary>
    public bool? Occurred(IssuedPath issued, TurnKind kind, int steps) =>
        issued.OutturnVintage(issued.Last + steps)?.Slice(issued.Last, issued.Last + steps) is { } values && !values.Any(double.IsNaN)
            ? Recedes(values, kind)
            : null;

    // Whether the values lead away from the first: downwards from a peak, upwards from a trough.
    private bool Recedes(ReadOnlySpan<double> values, TurnKind kind)
    {
        for (var step = 1; step < values.Length; step++)
        {
            var reference = values[settings.Shape == TurnShape.Monotone ? step - 1 : 0];
            if (!(kind == TurnKind.Downturn ? values[step] < reference : values[step] > reference))
            {
                return false;
            }
        }

        return true;
    }
}
