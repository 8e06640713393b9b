using System.Text;
using System.Text.RegularExpressions;
using Almanac.Data.Text;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Starter;

/// <summary>Writes a first pipeline, with comments that say what to change.</summary>
internal sealed partial class StarterText(StarterPlan plan, string name, string folder)
{
    private readonly StringBuilder text = new();
    private readonly string variable = VariableName(plan);

    /// <summary>A pipeline's name after its file, or after the folder if the file is named by its date alone.</summary>
    public static string NameFor(string path)
    {
        var stem = VintageDates.Stem(path.Replace("*", ""));
        stem = stem.Count(char.IsLetter) > (stem == Path.GetFileNameWithoutExtension(path) ? 0 : 1) ? stem : Path.GetFileName(Path.GetDirectoryName(path)) ?? "";
        return Slug(stem, "-") is { Length: > 0 } slug ? slug : "forecast";
    }

    public string Write()
    {
        Line("# A first pipeline, written by 'almanac init'. Change what you like; 'almanac validate' checks it.");
        Line($"name: {Scalar(name)}");
        Line("""# schedule: { cron: "0 6 * * 1-5", timezone: Europe/London }   # when 'almanac serve' runs it""");
        Source();
        Units();
        Variables();
        Models();
        Backtest();
        return text.ToString();
    }

    private static string VariableName(StarterPlan plan)
    {
        var stem = Slug(plan.Target.Name, "_") is [var first, ..] slug && char.IsLetter(first) ? slug : "series";
        var wanted = $"{stem}_{Spelling.Of(plan.Target.Transform)}";
        return plan.Target.Transform == Transform.Level ? plan.Target.Reference
            : plan.Series.Exists(series => series.Name == wanted) ? $"{wanted}_target"
            : wanted;
    }

    private static string Slug(string words, string joint) =>
        NotLetters().Replace(words[..Math.Min(words.Length, 40)].ToLowerInvariant(), " ").Trim().Replace(" ", joint);

    // Quoted unless it is surely plain, and with what would be an environment value escaped.
    private static string Scalar(string value) =>
        Plain().IsMatch(value) && value.ToLowerInvariant() is not ("null" or "true" or "false") ? value : $"'{value.Replace("'", "''").Replace("${", "$${")}'";

    private static string List(IEnumerable<string> items, string indent) =>
        $"[{string.Join($",\n{indent}  ", items.Select(Scalar).Chunk(16).Select(line => string.Join(", ", line)))}]";

    private void Line(string line = "") => text.Append(line).Append('\n');

    private void Source()
    {
        var (settings, columns) = (plan.Found.Settings, plan.Found.Table.Columns);
        var relative = Path.GetRelativePath(folder, settings.Path!).Replace('\\', '/');
        Line("\nsources:\n  data:");
        Line(relative.StartsWith("../../../", StringComparison.Ordinal)
            ? $"    path: {Scalar(settings.Path!)}"
            : $"    path: {Scalar(relative)}   # relative to this file");
        (string Key, string? Value)[] keys =
        [
            ("sheet", settings.Sheet is null ? null : Scalar(settings.Sheet)),
            ("dates", settings.Dates is { } dates ? Spelling.Of(dates) : null),
            ("decimal", settings.DecimalMark is { } mark ? Spelling.Of(mark) : null),
            ("frequency", settings.Frequency?.Word()),
            ("encoding", settings.Encoding is null ? null : Scalar(settings.Encoding)),
            ("missing", settings.Missing.Count > 0 ? List(settings.Missing, "    ") : null),
            ("duplicates", settings.Duplicates is { } duplicates ? Spelling.Of(duplicates) : null),
            ("apply_codes", settings.ApplyCodes ? "true   # each series is made stationary as the file's codes say" : null),
            ("to_monthly", plan.ToMonthly ? "average   # or sum, or last" : null),
            ("publication_lag", plan.IsRealTime ? null
                : plan is { Found.Vintages.Count: > 0, Indicators.Count: > 0, EndsLongAgo: false }
                    ? "auto   # before the first vintage, each series counts as being as late as it is there"
                : "0d   # the backtest takes a period as known this long after its end; set your real delay, such as 45d"),
        ];
        foreach (var (key, value) in keys.Where(key => key.Value is not null))
        {
            Line($"    {key}: {value}");
        }

        (string Key, IReadOnlyList<string> Names)[] roles =
            [("period", columns.Period), ("unit", [.. new[] { columns.Unit }.OfType<string>()]), ("series", columns.Series)];
        var recognised = roles.Where(role => role.Names.Count > 0)
            .Select(role => $"{role.Key}: {(role.Names is [var only] ? Scalar(only) : List(role.Names.Take(16), ""))}").ToList();
        if (recognised.Count > 0)
        {
            Line($"    # columns: {{ {string.Join(", ", recognised)} }}   # as recognised");
        }
    }

    private void Units()
    {
        if (plan.Found.DoubtfulUnits.Count > 0)
        {
            Line($"\n# All but {string.Join(" and ", plan.Found.DoubtfulUnits)}, whose rows contradict each other.");
            Line($"units: {List(plan.Target.Units.Keys.Order(StringComparer.Ordinal), "")}");
        }
        else if (plan.IsPanel)
        {
            Line($"\n# units: {List(plan.Target.Units.Keys.Take(3), "")}   # to forecast only some of the {plan.Target.Units.Count}");
        }
    }

    private void Variables()
    {
        if (plan.Target.Transform != Transform.Level)
        {
            Line($"\nvariables:\n  {variable}: {Scalar(plan.Target.Formula)}   # {StarterFindings.Describe(plan)}");
        }

        var horizon = plan.Target.Frequency switch { Frequency.Annual => 2, Frequency.Monthly => 6, _ => 4 };
        Line($"\nhorizon: {(plan.Target.Count < 20 ? 1 : horizon)}   # periods past the last observation");
    }

    private void Models()
    {
        var target = Scalar(variable);
        var (rule, meaning) = plan.Target.IsSeasonal ? ("seasonal", "the same as a year before")
            : plan.Target.Count >= 8 && (plan.Target.Transform != Transform.Level || plan.Found.Settings.ApplyCodes) ? ("mean", "the past average")
            : ("last", "no change");
        Line("\nmodels:");
        Line($"  naive: {{ type: naive, target: {target}, rule: {rule} }}   # the rule to beat: {meaning}");
        if (plan.Lags.Count > 0)
        {
            Line($"  ar:{(plan.IsPanel ? " &ar" : "")}   # a regression on its own past; add other variables with their lags");
            Line($"    type: regression\n    target: {target}\n    regressors: {{ {target}: [{string.Join(", ", plan.Lags)}] }}");
        }

        if (plan.Lags.Count > 0 && plan.IsPanel)
        {
            Line("  pooled: { <<: *ar, pooling: complete }   # the same coefficients for all units");
            Line("  shrunk: { <<: *ar, pooling: { gamma: 2 } }   # each unit's own, drawn towards the pooled ones");
        }

        if (plan.Indicators.Count > 0)
        {
            Line($"  factor:   # what the series have in common, including their newest values\n    type: factor\n    target: {target}\n    series:\n"
                + $"      - {target}");
            plan.Indicators.ForEach(series => Line($"      - {Scalar(series.Formula)}"));
            Line($"    factors: {(plan.Indicators.Count >= 10 ? 2 : 1)}\n    outliers: 10   # drops values over ten interquartile ranges from the median");
        }
    }

    private void Backtest()
    {
        if (plan.FirstOrigin is not { } first)
        {
            Line("\n# With more observations, add a backtest, such as: backtest: { from: 2015 }");
            return;
        }

        var every = plan.Target.Frequency switch { Frequency.Annual => "year", Frequency.Quarterly => "quarter", Frequency.Monthly => "month", _ => "week" };
        Line("\n# Forecasts again from each of these past dates, with only what was known then.");
        Line($"backtest: {{ from: {first.End:O}, {(plan.EndsLongAgo ? $"to: {plan.Target.Typical.End.End:O}, " : "")}every: {every} }}"
            + (plan.EndsLongAgo ? "   # the data end there; remove 'to' once they are kept up to date" : ""));
        Line($"\nscoring:\n  benchmark: naive\n  outturn: {(plan.IsRealTime ? "first   # judge by first releases; or latest" : "latest")}");
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotLetters();

    [GeneratedRegex(@"^[\p{L}0-9_./](?:[\p{L}0-9_./*() -]*[\p{L}0-9_/*)])?\z")]
    private static partial Regex Plain();
}
