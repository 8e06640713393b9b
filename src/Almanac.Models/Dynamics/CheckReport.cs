using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Models.Dynamics;

/// <summary>Runs the structure's checks, and puts them into rows of diagnostics and into plain words.</summary>
internal sealed class CheckReport(IReadOnlyList<string> names, string unit, int season, CheckSettings settings)
{
    // Fewer observations allow no test, whatever the model.
    private const int Fewest = 25;

    // Each variable costs hundreds of fits.
    private const int MostVariables = 10;

    public static string Significance(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.###}";

    public ModelResult Run(CheckedSample sample, IReadOnlyList<int> variables, IReadOnlyList<Implication> kinds, ModelContext context)
    {
        if (sample.Endogenous[0].Length < Fewest)
        {
            return Unchecked($"that takes at least {Fewest} consecutive observations, and there are {sample.Endogenous[0].Length}");
        }

        if (variables.Count > MostVariables)
        {
            return Unchecked($"that is done for at most {MostVariables} variables; name them under 'target'");
        }

        try
        {
            var tests = new StructureChecks(sample, settings, season, context.Cancellation).Run(variables, kinds, context.Seed);
            var rejected = tests.Where(test => test.PValue <= settings.Level).ToList();
            return new()
            {
                Diagnostics = [.. tests.SelectMany(Rows)],
                Findings = [Verdict(rejected.Count, tests.Count), .. rejected.Select(Rejection), .. kinds.SelectMany(kind => Untested(kind, variables, tests))],
            };
        }
        catch (Exception failure) when (failure is MissingDataException or CollinearityException or ArithmeticException)
        {
            return Unchecked($"on the longest stretch without a gap, {failure.Message}");
        }
    }

    private static ModelResult Unchecked(string reason) => new() { Findings = [$"The implications were not tested: {reason}."] };

    private static string Ratio(double odds) => odds > 1e6 ? "over a million" : odds < 10 ? $"{odds:0.#}" : $"{odds:N0}";

    private IEnumerable<Diagnostic> Rows(TestedImplication test)
    {
        yield return new(unit, Spelling.Of(test.Kind), names[test.Variable], test.Comparison.Statistic) { Df = test.Comparison.Freedom, PValue = test.PValue };
        if (test.Comparison.Odds is { } odds)
        {
            yield return new(
                unit, test.Kind == Implication.TransferFunctionLags ? "transfer_function_odds" : "final_equation_odds", names[test.Variable], odds);
        }
    }

    private string Verdict(int rejected, int count) => count == 0 ? "No implication could be tested."
        : count == 1 ? $"The data {(rejected == 0 ? "do not " : "")}reject the one implication tested, at the {100 * settings.Level:G3}% level."
        : $"The data reject {(rejected == 0 ? "none" : rejected)} of the {count} implications tested, at the {100 * settings.Level:G3}% level"
            + (rejected == 0 ? "." : $"; chance alone would reject {count * settings.Level:G2} on average.");

    private string Rejection(TestedImplication test)
    {
        var (name, chosen) = (names[test.Variable], test.Comparison.Chosen.GetValueOrDefault());
        var seasonal = chosen.SeasonalAr + chosen.SeasonalMa > 0 ? $"({chosen.SeasonalAr},{chosen.SeasonalMa})[{chosen.Season}]" : "";
        var odds = test.Comparison.Odds switch
        {
            null => "",
            < 1 and var low => $"; the posterior odds are {Ratio(1 / low)} to 1 against the implied form",
            { } high => $"; yet the posterior odds are {Ratio(high)} to 1 on the implied form",
        };
        return test.Kind switch
        {
            Implication.TransferFunctionLags => $"The data reject the lags implied for {name}: its transfer function needs further ones",
            Implication.TransferFunctionCoefficients => $"The data reject the multipliers implied for {name}: the same lags with free coefficients fit better",
            Implication.FinalEquationOrders => $"The data reject the ARIMA orders implied for {name}: a longer autoregression fits better",
            _ => $"The model does not encompass the ARMA({chosen.Ar},{chosen.Ma}){seasonal} that {name} follows on its own, which beats the implied equation",
        } + $" ({Significance(test.PValue)}{odds}).";
    }

    private IEnumerable<string> Untested(Implication kind, IReadOnlyList<int> variables, IReadOnlyList<TestedImplication> tests)
    {
        var left = string.Join(", ", variables.Except(tests.Where(test => test.Kind == kind).Select(test => test.Variable))
            .Select(variable => names[variable]));
        return left.Length == 0 ? [] : kind switch
        {
            Implication.TransferFunctionLags =>
                [$"The implied lags were not tested for {left}: that takes an error term, and 4 observations for each coefficient."],
            Implication.TransferFunctionCoefficients =>
                [$"The implied multipliers were not tested for {left}, which have no error term or too many coefficients."],
            Implication.FinalEquationOrders =>
                [$"The implied ARIMA orders were not tested for {left}: that takes a stable equation of at most 12 terms, and enough data."],
            _ => [$"Encompassing was not tested for {left}: that takes a stable final equation and 40 consecutive observations."],
        };
    }
}
