using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Components;

/// <summary>
/// Kim and Nelson (1999), equations 3.93 to 3.103, with a seasonal pattern and noise. The states are the level, the slope, the cycle
/// and its lags, the seasonal terms and unemployment's level. The parameters are the shocks' standard deviations, then the cycle's
/// partial autocorrelations, then Okun's coefficients.
/// </summary>
internal sealed class ComponentsSystem : ParametricSystem
{
    private const int Level = 0;
    private const int Slope = 1;

    private readonly ComponentsSettings settings;
    private readonly IReadOnlyList<string> names;
    private readonly SeasonalPattern? pattern;
    private readonly List<Shock> shocks = [];
    private readonly int cycle;
    private readonly int seasonal;
    private readonly int naturalRate;
    private readonly int order;
    private readonly int okunTerms;
    private readonly double okunScale;

    public ComponentsSystem(ComponentsSettings settings, Grid grid, Sketches sketches)
    {
        (this.settings, names) = (settings, grid.Names);
        (order, okunTerms) = (settings.Cycle?.Ar ?? 0, settings.Unemployment?.Lags + 1 ?? 0);
        pattern = settings.Seasonal is { IsOff: false } ? new(settings.Seasonal, grid.Frequency) : null;
        cycle = settings.Trend is TrendKind.Level or TrendKind.Constant ? 1 : 2;
        seasonal = cycle + Math.Max(order, okunTerms);
        naturalRate = seasonal + (pattern?.States ?? 0);
        okunScale = sketches.Scales[^1] / sketches.Scales[0];
        StateLimit.Check(naturalRate + names.Count - 1, grid.Periods);
        Model = new(names.Count, naturalRate + names.Count - 1);
        PlaceFixedEntries();
        ListShocks(sketches.Scales[0], sketches.Scales[^1]);
        Starts = [.. Enumerable.Range(0, 3).Select(start => Start(start, sketches.StepCorrelation(0, names.Count - 1)))];
    }

    public override StateSpaceModel Model { get; }

    public override bool HasNoise => settings.HasNoise || okunTerms > 0;

    public override IReadOnlyList<double[]> Starts { get; }

    // Harvey (1989), section 5.4.2: one variance only sets the scale.
    public override int DynamicParameters => shocks.Count(shock => shock.Series == 0) + order - 1;

    public override void Fill(ReadOnlySpan<double> free)
    {
        for (var index = 0; index < shocks.Count; index++)
        {
            var shock = shocks[index];
            var variance = Constraints.Positive(shock.Scale * free[index]);
            for (var state = shock.State; state < shock.State + shock.States; state++)
            {
                Model.Shocks[state, state] = variance;
            }

            if (shock.States == 0)
            {
                Model.Noise[shock.Series, 0] = variance;
            }
        }

        if (order > 0)
        {
            Constraints.Autoregression(free.Slice(shocks.Count, order), Model.Transition.Row(0, cycle).Slice(cycle, order));
        }

        for (var lag = 0; lag < okunTerms; lag++)
        {
            Model.Design[1, cycle + lag] = okunScale * free[shocks.Count + order + lag];
        }
    }

    public override IEnumerable<Quantity> Report(double[] free)
    {
        var coefficients = new double[order];
        Constraints.Autoregression(free.AsSpan(shocks.Count, order), coefficients);
        return
        [
            .. shocks.Select((shock, index) => new Quantity($"sd_{shock.Name}", shock.Scale * Math.Abs(free[index])) { Bound = index }),
            .. coefficients.Select((coefficient, lag) => new Quantity($"ar{lag + 1}", coefficient)),
            .. Okun(free).Select((coefficient, lag) => new Quantity($"okun{lag}", coefficient)),
        ];
    }

    public override IEnumerable<NamedState> Components(double[] free)
    {
        yield return new("level", names[0], Pick(Level));
        if (cycle > Slope)
        {
            yield return new("slope", names[0], Pick(Slope));
        }

        if (order > 0)
        {
            yield return new("cycle", names[0], Pick(cycle));
        }

        if (pattern is not null)
        {
            yield return new("seasonal", names[0], [.. Model.Design.Row(0, 0).ToArray().Select((weight, state) => state >= seasonal ? weight : 0)]);
        }

        if (okunTerms > 0)
        {
            yield return new("unemployment_level", names[1], Pick(naturalRate));
            yield return new("unemployment_cycle", names[1], [.. new double[cycle], .. Okun(free), .. new double[Model.States - cycle - okunTerms]]);
        }
    }

    public override IEnumerable<NamedState> Constants(double[] free) => settings.Trend switch
    {
        TrendKind.Drift or TrendKind.Linear => [new("drift", null, Pick(Slope))],
        TrendKind.Constant => [new("mean", null, Pick(Level))],
        _ => [],
    };

    public override IEnumerable<string> Findings(double[] free)
    {
        var coefficients = Report(free).Skip(shocks.Count).Take(order).Select(quantity => quantity.Value).ToArray();
        if (LagPolynomial.Autoregressive(coefficients).InverseRoots().FirstOrDefault().Magnitude is > 0.98 and var root)
        {
            yield return $"The cycle has a root of modulus {root:0.000}, so it can hardly be told from a trend or a fixed wave. Read it with care.";
        }

        if (okunTerms > 0)
        {
            yield return $"A lasting rise of 1 in the cycle of {names[0]} goes with a change of {Okun(free).Sum():G3} in {names[1]}.";
        }
    }

    private IEnumerable<double> Okun(double[] free) => free.Skip(shocks.Count + order).Select(value => okunScale * value);

    private void PlaceFixedEntries()
    {
        Model.Design[0, Level] = 1;
        for (var state = Level; state < cycle; state++)
        {
            Model.Starts[state] = StateStart.Diffuse;
            Model.Transition[Level, state] = Model.Transition[state, state] = 1;
        }

        for (var state = cycle; state < seasonal; state++)
        {
            (state == cycle ? ref Model.Design[0, cycle] : ref Model.Transition[state, state - 1]) = 1;
        }

        pattern?.Place(Model, seasonal);
        if (okunTerms > 0)
        {
            Model.Starts[naturalRate] = StateStart.Diffuse;
            Model.Design[1, naturalRate] = Model.Transition[naturalRate, naturalRate] = 1;
        }
    }

    // The three starts give most of the variation to the cycle or the noise, to the level, and to the slope.
    private void ListShocks(double scale, double unemploymentScale)
    {
        (bool Present, Shock Shock)[] all =
        [
            (settings.Trend is TrendKind.Level or TrendKind.Drift or TrendKind.LocalLinear, new("level", 0, Level, 1, scale, [0.5, 0.8, 0.15])),
            (settings.Trend is TrendKind.LocalLinear or TrendKind.Smooth, new("slope", 0, Slope, 1, 0.1 * scale, [0.2, 0.1, 1.5])),
            (order > 0, new("cycle", 0, cycle, 1, scale, [0.6, 0.2, 0.5])),
            (pattern is not null && !settings.Seasonal!.Fixed, new("seasonal", 0, seasonal, pattern?.ShockedStates ?? 0, 0.2 * scale, [0.5, 0.2, 1])),
            (settings.HasNoise, new("noise", 0, 0, 0, scale, [0.4, 0.2, 0.4])),
            (okunTerms > 0, new("unemployment_level", 1, naturalRate, 1, unemploymentScale, [0.4, 0.7, 0.3])),
            (okunTerms > 0, new("unemployment_noise", 1, 0, 0, unemploymentScale, [0.2, 0.2, 0.3])),
        ];
        shocks.AddRange(all.Where(entry => entry.Present).Select(entry => entry.Shock));
    }

    private double[] Start(int start, double correlation)
    {
        double[][] partials = [[3, -0.6], [2, -1.5], [0.8, -0.1]];
        return
        [
            .. shocks.Select(shock => shock.Starts[start]),
            .. Enumerable.Range(0, order).Select(lag => partials[start].ElementAtOrDefault(lag)),
            .. Enumerable.Range(0, okunTerms).Select(lag => correlation / (lag + 1)),
        ];
    }

    /// <summary>A standard deviation that several consecutive states share, or with no states that of a series' noise.</summary>
    private sealed record Shock(string Name, int Series, int State, int States, double Scale, double[] Starts);
}
