using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Almanac.Models;
using Almanac.Series.Settings;

namespace Almanac.Evaluation.Backtests;

/// <summary>
/// A fit's key covers all that it depends on: the code, the settings, the vintages it can see, and the fits it builds on.
/// Keys are computed without reading any data, so a cached origin costs almost nothing.
/// </summary>
internal sealed class FitKeys(BacktestPlan plan)
{
    // Builds are deterministic, so a module's identity changes exactly when its code does, even within one version number.
    private static readonly string Code = string.Join(
        ' ', new[] { typeof(Series.Period), typeof(Numerics.Optimisation.Maximiser), typeof(ModelSettings), typeof(FitKeys) }.Select(type => type.Module.ModuleVersionId));

    private readonly string data = SettingsGraph.Fingerprint(
        (plan.Timeline.Variables.Select(variable => (variable.Key, variable.Value with { Label = null, Measure = null })), plan.Timeline.Units));

    private readonly ConcurrentDictionary<PlannedModel, string> settings = new();
    private readonly ConcurrentDictionary<(PlannedModel, DateOnly), string> fits = new();
    private readonly ConcurrentDictionary<PlannedModel, IOutsideData[]> outsideData = new();
    private readonly ConcurrentDictionary<PlannedModel, string[]> records = new();

    public static string Hash(params IEnumerable<string?> parts) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));

    /// <summary>The origin that a fit starts from: the backtest's previous one in the same calendar year.</summary>
    public DateOnly? WarmStartOf(PlannedModel model, DateOnly origin) =>
        model.Settings.WarmStarts is not null && OriginsBefore(origin) is > 0 and var count && plan.Origins[count - 1].Year == origin.Year ? plan.Origins[count - 1] : null;

    /// <summary>How many of the backtest's origins are earlier.</summary>
    public int OriginsBefore(DateOnly origin)
    {
        int low = 0, high = plan.Origins.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = plan.Origins[middle] < origin ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public string Of(PlannedModel model, DateOnly origin) => fits.GetOrAdd((model, origin), _ => Hash(
    [
        SettingsKey(model),
        $"{origin:O}",
        .. model.Sources.Select(source => $"{source.Name} {source.Lag} {(source.VintageRead(origin) is { } vintage ? $"{vintage:O} {source.History.Digest(vintage)}" : "")}"),
        .. outsideData.GetOrAdd(model, _ => [.. SettingsGraph.Find<IOutsideData>(model.Settings)]).Select(outside => outside.Digest(origin)),
        .. model.Needs.Select(need => Of(need, origin)),
        .. model.Settings.ReadsRecord ? model.Needs.Select(need => RecordKeys(need)[OriginsBefore(origin)]) : [],
        WarmStartOf(model, origin) is { } previous ? Of(model, previous) : null,
    ]));

    private string SettingsKey(PlannedModel model) => settings.GetOrAdd(model, _ => Hash(
        Code,
        data,
        SettingsGraph.Fingerprint(model.Settings with { Label = null, Sample = model.Settings.Sample ?? plan.Sample, Horizon = model.Settings.Horizon ?? plan.Horizon }),
        model.Settings.ReadsRecord ? SettingsGraph.Fingerprint(plan.Scoring.Outturn) : null));

    // Entry n covers the model's fits at the backtest's first n origins.
    private string[] RecordKeys(PlannedModel model) => records.GetOrAdd(model, _ =>
    {
        var keys = new string[plan.Origins.Count + 1];
        keys[0] = "";
        foreach (var (position, origin) in plan.Origins.Index())
        {
            keys[position + 1] = Hash(keys[position], Of(model, origin));
        }

        return keys;
    });
}
