using Almanac.Models.Exogenous;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Systems;

/// <summary>What can be wrong with a system before any data are seen.</summary>
internal static class SystemRules
{
    /// <summary>Each stage assumes that those before it found nothing.</summary>
    public static IEnumerable<SettingProblem> Check(SystemSettings settings)
    {
        if (Shape(settings).ToList() is [_, ..] misshapen)
        {
            return misshapen;
        }

        var layout = new SystemLayout(settings);
        return Terms(settings, layout).Concat(References(settings, layout)).ToList() is [_, ..] mistaken ? mistaken : Identified(settings, layout);
    }

    private static IEnumerable<SettingProblem> Shape(SystemSettings settings)
    {
        (bool Applies, string Key, string Message)[] rules =
        [
            (settings.Equations.Count == 0, "equations", "a system needs at least one equation, such as { consumption: { income: [0] } }"),
            (settings.MeloWeight is not null && settings.Method != SystemMethod.Melo, "melo_weight", "this applies only to method melo"),
            (settings.Instruments.Count > 0 && !settings.IsInstrumented, "instruments",
                "ols and sur use no instruments; set method to 2sls, liml, melo or 3sls"),
            (!settings.Intercept && settings.Equations.Values.Any(terms => terms.Count == 0), "equations",
                "without an intercept, every equation needs a regressor"),
        ];
        return
        [
            .. rules.Where(rule => rule.Applies).Select(rule => new SettingProblem(rule.Key, rule.Message)),
            .. settings.Equations.SelectMany(equation => LinearTerm.Check($"equations.{equation.Key}", equation.Value)),
            .. LinearTerm.Check("instruments", settings.Instruments),
            .. settings.Endogenous.GroupBy(formula => formula.Name).Where(same => same.Count() > 1).Select(same =>
                new SettingProblem(KeyOf(settings, same.Last()), $"'{same.Key}' is explained twice; give it one equation or one identity")),
        ];
    }

    private static IEnumerable<SettingProblem> Terms(SystemSettings settings, SystemLayout layout)
    {
        foreach (var (row, formula) in settings.Endogenous.Index())
        {
            LinearForm[] forms = row < layout.Equations.Count
                ? [.. layout.Equations[row].Terms.Select(term => term.Form)]
                : [layout.Identities[row - layout.Equations.Count]];
            if (forms.Any(form => form[layout.Endogenous[row]][0] != 0))
            {
                yield return new(KeyOf(settings, formula), $"'{formula}' stands on both sides in the same period; on the right it needs a lag of 1 or more");
            }

            // A formula that was not taken apart into endogenous variables would pass for exogenous.
            foreach (var hidden in forms.SelectMany(form => form.Variables).Except(layout.Endogenous))
            {
                var read = Formula.Parse(hidden).Root.References().ToList();
                if (settings.Endogenous.FirstOrDefault(other => other.Root.References().All(read.Contains)) is { } endogenous)
                {
                    yield return new(KeyOf(settings, formula), $"'{hidden}' is not linear in the endogenous '{endogenous}', and a system must be linear; "
                        + "use the same formula for it everywhere, with +, -, constant factors, lag and diff");
                }
            }
        }

        foreach (var instrument in layout.Instruments.Where(term => !layout.IsPredetermined(term)))
        {
            yield return new("instruments", $"'{instrument.Name}' is a current endogenous value, so it cannot be an instrument; lag it");
        }
    }

    private static IEnumerable<SettingProblem> References(SystemSettings settings, SystemLayout layout)
    {
        static IEnumerable<SettingProblem> Among(string key, IEnumerable<Formula> formulas, IEnumerable<string> known, string what) => formulas
            .Where(formula => !known.Contains(LinearReader.Key(formula)))
            .Select(formula => new SettingProblem(key, $"'{formula}' is not {what}; {Spelling.Suggest(formula.Text, known)}"));
        return
        [
            .. Among("target", settings.Target, layout.Endogenous, "an endogenous variable"),
            .. Among("errors", settings.Errors.Keys, layout.Equations.Select(equation => equation.Variable), "the variable of an equation"),
            .. settings.Scenarios.SelectMany(scenario =>
                Among($"scenarios.{scenario.Key}", scenario.Value.Keys, layout.Endogenous.Concat(layout.Exogenous), "a variable of the system")),
            .. settings.Sources.Check(layout.Exogenous),
        ];
    }

    // Least squares can estimate a recursive system, which rests on uncorrelated errors instead. Its run warns.
    private static IEnumerable<SettingProblem> Identified(SystemSettings settings, SystemLayout layout)
    {
        var identification = new Identification(layout);
        return !identification.IsComplete
            ? [new("identities", "the equations do not determine every endogenous variable; look for an identity that repeats others")]
            : !settings.IsInstrumented ? []
            : identification.Failures().Select(failure => new SettingProblem(
                KeyOf(settings, settings.Endogenous.ElementAt(failure.Equation)),
                $"{failure.Reason}; drop a term from it, or add an exogenous or lagged one to another equation"));
    }

    private static string KeyOf(SystemSettings settings, Formula variable) =>
        $"{(settings.Identities.ContainsKey(variable) ? "identities" : "equations")}.{variable}";
}
