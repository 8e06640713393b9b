using Almanac.Models.Regression.Designs;

namespace Almanac.Models.Regression.Estimation;

/// <summary>Reads a panel period by period, so that tuning can stop anywhere and estimate from what came before.</summary>
internal sealed class PanelEvidence
{
    private readonly int[] read;
    private readonly bool agesTogether;
    private int periodsRead;

    public PanelEvidence(Design design, Memory memory, CancellationToken cancellation)
        : this(design, design.Specification.Settings, memory, cancellation)
    {
    }

    private PanelEvidence(Design design, RegressionSettings settings, Memory memory, CancellationToken cancellation)
    {
        var pooling = settings.Pooling;
        double[]? given = memory.Drift > 0
            ? [.. Enumerable.Range(0, design.Width).Select(column => design.Specification.Drifting.Contains(column) ? memory.Drift : 0)]
            : null;
        RunningEvidence Start(IReadOnlyList<UnitRows> units) =>
            new(design, memory.Discount, given, settings.Coefficients.IsEstimated ? DriftVariances.Estimate(design, units, Scatter, cancellation) : null);

        (Design, read, agesTogether) = (design, new int[design.Units.Count], pooling.Only.Count > 0);
        Scatter = pooling.Hierarchical is null ? null
            : [.. Enumerable.Range(0, design.Width).Select(column => column == 0 && settings.Intercept ? memory.InterceptScatter : memory.SlopeScatter)];
        Own = pooling.IsComplete ? [] : [.. design.Units.Select(unit => Start([unit]))];
        Pooled = pooling.UsesPooledEstimate && !pooling.WeighsErrors && pooling.Only.Count == 0 ? Start(design.Units) : null;
        Surprises = [.. design.Units.Select(unit => new double[unit.Count])];
    }

    public Design Design { get; }

    /// <summary>Each unit's evidence; none under complete pooling.</summary>
    public IReadOnlyList<RunningEvidence> Own { get; }

    /// <summary>The evidence of all units stacked, where the model uses it.</summary>
    public RunningEvidence? Pooled { get; }

    public double[]? Scatter { get; }

    /// <summary>For each unit, the number of its rows that have been read.</summary>
    public IReadOnlyList<int> Read => read;

    /// <summary>For each unit and row, its recursive residual in the unit's own evidence, or else in the pooled.</summary>
    public double[][] Surprises { get; }

    /// <summary>Each unit's evidence on fixed coefficients over the whole sample, whatever the model's settings.</summary>
    public static PanelEvidence Unpooled(Design design) =>
        new PanelEvidence(design, new() { Target = design.Specification.Settings.Target }, Hyperparameters.Neutral.Memory, default).ReadUntil(int.MaxValue);

    /// <summary>Reads on through every period before <paramref name="time"/>.</summary>
    public PanelEvidence ReadUntil(int time)
    {
        for (; periodsRead < Design.Times.Length && Design.Times[periodsRead] is var now && now < time; periodsRead++)
        {
            Pooled?.AgeTo(now);
            for (var unit = 0; unit < read.Length; unit++)
            {
                var present = Next(unit, now) >= 0;
                if (Own.Count > 0 && (present || agesTogether))
                {
                    Own[unit].AgeTo(now);
                }

                if (present)
                {
                    Add(unit, read[unit]++);
                }
            }
        }

        return this;
    }

    /// <summary>The unit's next row if it is for that period, else −1.</summary>
    public int Next(int unit, int time) => read[unit] < Design.Units[unit].Count && Design.Units[unit].Times[read[unit]] == time ? read[unit] : -1;

    private void Add(int unit, int row)
    {
        var rows = Design.Units[unit];
        var pooled = Pooled?.Evidence.Add(rows.Row(row), rows.Y[row], 1 / Math.Sqrt(Uncertainty.Inflation(Scatter, rows.Row(row))));
        Surprises[unit][row] = Own.Count > 0 ? Own[unit].Evidence.Add(rows.Row(row), rows.Y[row]) : pooled!.Value;
    }
}
