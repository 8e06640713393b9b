using Almanac.Models.Arima;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Dynamics;

/// <summary>What is tested of a variable. Each is a method of <see cref="Comparisons"/>.</summary>
internal enum Implication
{
    TransferFunctionLags,
    TransferFunctionCoefficients,
    FinalEquationOrders,
    Encompassing,
}

/// <summary>A comparison on the data, and its p-value among samples simulated from the estimated model.</summary>
internal sealed record TestedImplication(int Variable, Implication Kind, Comparison Comparison, double PValue);

/// <summary>
/// Tests a system's implications for each variable. None of the likelihood ratios is close to chi-square: implied coefficients were
/// estimated on the very data that they are tested on, free orders were chosen on them, and implied ARMA models often have roots that
/// nearly cancel. So the p-values come from repeating everything on simulated samples.
/// </summary>
internal sealed class StructureChecks(CheckedSample sample, CheckSettings settings, int season, CancellationToken cancellation)
{
    /// <summary>The tests that can be made.</summary>
    public IReadOnlyList<TestedImplication> Run(IReadOnlyList<int> variables, IReadOnlyList<Implication> kinds, int seed)
    {
        var observed = new World(sample, season, cancellation);
        var tallies = (
            from variable in variables
            from kind in kinds
            let comparison = observed.Compare(variable, kind)
            where comparison is not null
            select new Tally(new(variable, kind, comparison, 1))).ToList();
        Simulate(observed, [.. tallies], new Random(seed));
        return [.. tallies.Where(tally => tally.Draws > 0).Select(tally => tally.Result)];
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

    private sealed class Tally(TestedImplication test)
    {
        private int exceedances;

        public int Draws { get; private set; }

        public bool IsSettled { get; private set; }

        public TestedImplication Result => test with { PValue = IsSettled ? (double)exceedances / Draws : (exceedances + 1.0) / (Draws + 1) };

        // A draw whose estimates are explosive has no statistic, and is not like the data, which had one.
        public void Count(World world, int enough)
        {
            if (world.Compare(test.Variable, test.Kind) is { } drawn)
            {
                Draws++;
                exceedances += drawn.Statistic >= test.Comparison.Statistic - 1e-6 ? 1 : 0;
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
            var options = new SearchOptions { Tolerance = ArimaLikelihood.RoughTolerance, Cancellation = cancellation };
            processes = [.. sample.Processes.Zip(sample.Exogenous, (fit, values) => ExogenousProcess.Of(fit.Refit(values, options)))];
        }

        public Comparison? Compare(int variable, Implication kind)
        {
            var comparisons = new Comparisons(sample.Endogenous[variable], sample.Exogenous, season, cancellation);
            var transfer = transfers.TryGetValue(variable, out var known) ? known : transfers[variable] = derive(variable);
            var comparison = kind switch
            {
                Implication.TransferFunctionLags => comparisons.TransferLags(transfer),
                Implication.TransferFunctionCoefficients => comparisons.TransferCoefficients(transfer),
                _ when FinalEquation.Of(transfer, processes, season) is { } final =>
                    kind == Implication.Encompassing ? comparisons.Encompassing(final, processes) : comparisons.FinalOrders(final, processes),
                _ => null,
            };
            return double.IsFinite(comparison?.Statistic ?? double.NaN) ? comparison : null;
        }

        /// <summary>A sample that starts like this one. Null if the model cannot be estimated on it.</summary>
        public World? Draw(Random random)
        {
            double[][] exogenous = [.. processes.Zip(sample.Exogenous, (process, values) =>
                process.Variance > 0 ? new Recursion(process.System).Draw([values], [], random)[0] : values)];
            try
            {
                return new(
                    sample with { Endogenous = new Recursion(system).Draw(sample.Endogenous, exogenous, random), Exogenous = exogenous }, season, cancellation);
            }
            catch (Exception failure) when (failure is CollinearityException or ArithmeticException)
            {
                return null;
            }
        }
    }
}
