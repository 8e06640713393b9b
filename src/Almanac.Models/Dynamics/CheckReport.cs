using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models.Dynamics;

/// <summary>Runs the structure's checks, and puts them into rows of diagnostics and into plain words.</summary>
internal sealed class CheckReport(IReadOnlyList<string> names, string unit, int season, CheckSettings settings)
{
    private readonly List<Diagnostic> rows = [];
    private readonly List<string> rejections = [];
    private readonly List<string> notes = [];

    public ModelResult Run(CheckedSample sample, IReadOnlyList<int> variables, ModelContext context)
    {
        // Fewer observations allow no test, whatever the model.
        const int Fewest = 25;
        if (!settings.IsOn)
        {
            return new();
        }

        if (sample.Endogenous[0].Length < Fewest)
        {
            return Unchecked($"that takes at least {Fewest} consecutive observations, and there are {sample.Endogenous[0].Length}");
        }

        try
        {
            foreach (var checks in new StructureChecks(sample, settings, season, context.Cancellation).Run(variables, context.Seed))
            {
                AddTransfer(names[checks.Variable], checks, sample.Exogenous.Length > 0);
                AddFinal(names[checks.Variable], checks);
            }
        }
        catch (Exception failure) when (failure is MissingDataException or CollinearityException or ArithmeticException)
        {
            return Unchecked($"on the longest stretch without a gap, {failure.Message}");
        }

        return new() { Diagnostics = rows, Findings = [Verdict(), .. rejections, .. notes] };
    }

    private static ModelResult Unchecked(string reason) => new() { Findings = [$"The implications were not tested: {reason}."] };

    private string Verdict()
    {
        var count = rows.Count(row => row.PValue is not null);
        return count == 0 ? "No implication could be tested."
            : rejections.Count == 0 ? $"The data reject none of the {count} implications tested, at the {100 * settings.Level:G3}% level."
            : $"The data reject {rejections.Count} of the {count} implications tested, at the {100 * settings.Level:G3}% level; "
                + $"chance alone would reject {count * settings.Level:G2} on average.";
    }

    private void AddTransfer(string name, VariableChecks checks, bool hasInputs)
    {
        Add("transfer_function", "lags", name, checks.TransferLags, $"The data reject the lags implied for {name}: its transfer function needs further ones");
        Add("transfer_function_coefficients", name, checks.TransferCoefficients,
            $"The data reject the multipliers implied for {name}: a transfer function with the same lags and free coefficients fits better");
        if (hasInputs && checks.TransferLags is null)
        {
            notes.Add($"The lags of the transfer function of {name} were not tested: it has no error, or too many terms for the sample.");
        }
    }

    private void AddFinal(string name, VariableChecks checks)
    {
        Add("final_equation", "orders", name, checks.FinalOrders, $"The data reject the ARIMA orders implied for {name}: a longer autoregression fits better");
        var chosen = checks.Chosen?.Describe(default).Replace("ARIMA", "ARMA", StringComparison.Ordinal).Replace(",0,", ",", StringComparison.Ordinal);
        Add("encompassing", name, checks.Encompassing,
            $"The model does not encompass the {chosen} that the own history of {name} suggests, which fits better than the implied equation");
        if (checks.Encompassing is null)
        {
            notes.Add($"The final equation of {name} was not tested: that takes a stable one and at least 40 consecutive observations.");
        }
    }

    private void Add(string subject, string aspect, string name, FormTest? test, string rejection)
    {
        if (test is null)
        {
            return;
        }

        rows.Add(new(unit, $"{subject}_{aspect}", name, test.Statistic) { Df = test.Freedom, PValue = test.PValue });
        rows.Add(new(unit, $"{subject}_odds", name, test.Odds));
        if (test.PValue <= settings.Level)
        {
            var odds = test.Odds < 1 ? $"{Ratio(1 / test.Odds)} to 1 against" : $"still {Ratio(test.Odds)} to 1 on";
            rejections.Add($"{rejection} ({Significance(test.PValue)}; the posterior odds are {odds} the implied form).");
        }
    }

    private void Add(string kind, string name, SimulatedTest? test, string rejection)
    {
        if (test is not null)
        {
            rows.Add(new(unit, kind, name, test.Statistic) { PValue = test.PValue });
            rejections.AddRange(test.PValue <= settings.Level ? [$"{rejection} ({Significance(test.PValue)})."] : []);
        }
    }

    public static string Significance(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.###}";

    private static string Ratio(double odds) => odds > 1e6 ? "over a million" : odds < 10 ? $"{odds:0.#}" : $"{odds:N0}";
}
