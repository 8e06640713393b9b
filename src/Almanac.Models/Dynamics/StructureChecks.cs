using Almanac.Models.Arima;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Dynamics;

/// <summary>A statistic, and its p-value among samples simulated from the estimated model.</summary>
internal sealed record SimulatedTest(double Statistic, double PValue);

/// <summary>The tests of one variable. Null marks one that could not be made.</summary>
internal sealed record VariableChecks(int Variable)
{
    public FormTest? TransferLags { get; init; }

    public SimulatedTest? TransferCoefficients { get; init; }

    public FormTest? FinalOrders { get; init; }

    public SimulatedTest? Encompassing { get; init; }

    /// <summary>The model that the variable's own data choose, after the implied differences.</summary>
    public ArmaForm? Chosen { get; init; }
}

/// <summary>
/// Tests a system's implications for each variable. Implied coefficients were estimated on the very data that they are tested on, and
/// the free ARIMA model was chosen on them, so those likelihood ratios are not chi-square. Their p-values come from repeating everything
/// on simulated samples.
/// </summary>
internal sealed class StructureChecks(CheckedSample sample, CheckSettings settings, int season, CancellationToken cancellation)
{
    public IReadOnlyList<VariableChecks> Run(IReadOnlyList<int> variables, int seed)
    {
        var observed = new World(sample, season, cancellation);
        var hasInputs = sample.Exogenous.Length > 0;
        var tests = variables.Select(variable => (
            Variable: variable,
            Transfer: hasInputs ? Tally.Start(observed, world => world.TransferCoefficients(variable)) : null,
            Encompassing: Tally.Start(observed, world => world.Encompassing(variable)?.Statistic))).ToList();
        Simulate(observed, [.. tests.SelectMany(test => new[] { test.Transfer, test.Encompassing }).OfType<Tally>()], new Random(seed));
        return [.. tests.Select(test => new VariableChecks(test.Variable)
        {
            TransferLags = hasInputs ? observed.TransferLags(test.Variable) : null,
            TransferCoefficients = test.Transfer?.Result,
            FinalOrders = observed.FinalOrders(test.Variable),
            Encompassing = test.Encompassing?.Result,
            Chosen = observed.Encompassing(test.Variable)?.Chosen,
        })];
    }

    // Besag and Clifford (1991): a test is dropped once so many draws exceed it that it can no longer reject, which keeps its size exact.
    private void Simulate(World observed, List<Tally> open, Random random)
    {
        var enough = (int)((settings.Level * (settings.Draws + 1)) + 1e-9);
        for (var attempt = 0; attempt < 2 * settings.Draws && open.Count > 0; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (observed.Draw(random) is { } world)
            {
                open.ForEach(tally => tally.Count(world, enough));
                open.RemoveAll(tally => tally.IsSettled || tally.Draws == settings.Draws);
            }
        }
    }

    private sealed class Tally(double observed, Func<World, double?> statistic)
    {
        private int exceedances;

        public int Draws { get; private set; }

        public bool IsSettled { get; private set; }

        public SimulatedTest? Result => Draws == 0 ? null : new(observed, IsSettled ? (double)exceedances / Draws : (exceedances + 1.0) / (Draws + 1));

        public static Tally? Start(World world, Func<World, double?> statistic) => statistic(world) is { } value && double.IsFinite(value) ? new(value, statistic) : null;

        // A draw whose estimates are explosive has no statistic, and is not like the data, which had one.
        public void Count(World world, int enough)
        {
            if (statistic(world) is { } value && double.IsFinite(value))
            {
                Draws++;
                exceedances += value >= observed - 1e-6 ? 1 : 0;
                IsSettled = exceedances == enough;
            }
        }
    }

    /// <summary>A sample, real or simulated, with the model as estimated on it.</summary>
    private sealed class World
    {
        private readonly CheckedSample sample;
        private readonly int season;
        private readonly CancellationToken cancellation;
        private readonly DynamicSystem system;
        private readonly Func<int, TransferFunction> derive;
        private readonly Dictionary<int, TransferFunction> transfers = [];
        private readonly ExogenousProcess[] processes;

        public World(CheckedSample sample, int season, CancellationToken cancellation)
        {
            (this.sample, this.season, this.cancellation) = (sample, season, cancellation);
            system = sample.Estimate([.. sample.Endogenous, .. sample.Exogenous]);
            derive = TransferFunction.Of(system, season);
            var options = new SearchOptions { Tolerance = 1e-4, Cancellation = cancellation };
            processes = [.. sample.Processes.Zip(sample.Exogenous, (fit, values) => ExogenousProcess.Of(fit.Refit(values, options)))];
        }

        public FormTest? TransferLags(int variable) => Of(variable).TransferLags(Transfer(variable));

        public double? TransferCoefficients(int variable) => Of(variable).TransferCoefficients(Transfer(variable));

        public FormTest? FinalOrders(int variable) => Final(variable) is { } implied ? Of(variable).FinalOrders(implied, processes) : null;

        public (double Statistic, ArmaForm Chosen)? Encompassing(int variable) => Final(variable) is { } implied ? Of(variable).Encompassing(implied, processes) : null;

        /// <summary>A sample that starts like this one. Null if the model cannot be estimated on it.</summary>
        public World? Draw(Random random)
        {
            double[][] exogenous = [.. processes.Zip(sample.Exogenous, (process, values) =>
                process.Variance > 0 ? new Recursion(process.System).Draw([values], [], random)[0] : values)];
            try
            {
                return new(sample with { Endogenous = new Recursion(system).Draw(sample.Endogenous, exogenous, random), Exogenous = exogenous }, season, cancellation);
            }
            catch (Exception failure) when (failure is CollinearityException or ArithmeticException)
            {
                return null;
            }
        }

        private Comparisons Of(int variable) => new(sample.Endogenous[variable], sample.Exogenous, season, cancellation);

        private TransferFunction Transfer(int variable) => transfers.TryGetValue(variable, out var known) ? known : transfers[variable] = derive(variable);

        private FinalEquation? Final(int variable) => FinalEquation.Of(Transfer(variable), processes, season);
    }
}
