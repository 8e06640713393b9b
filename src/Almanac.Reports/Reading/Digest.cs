using Almanac.Reports.Text;

namespace Almanac.Reports.Reading;

/// <summary>The few tables that stand for a run where there are no selectors: in the terminal and in the summary.</summary>
internal static class Digest
{
    private const int MostVariables = 2;
    private const int MostRows = 24;

    /// <summary>The variables told in full: those that the headline model or most models forecast.</summary>
    public static IEnumerable<View> Views(RunIndex run) =>
        run.Targets.TakeWhile(target => target.Models.Count >= run.Targets[0].Models.Count).Take(MostVariables).Select(target => target.Opening);

    public static IEnumerable<TextTable> Tables(View view) => Filled(view.Target.Units.Count > 1
        ? [ForecastTables.ByUnit(view).Table, Standings.Table(view)]
        : [ForecastTables.ByPeriod(view), ForecastTables.ByModel(view), Standings.Table(view)]);

    public static IEnumerable<TextTable> OtherVariables(RunIndex run) =>
        Filled([run.Targets.Count > Views(run).Count() ? ForecastTables.ByVariable(run.Targets[0].Opening) : null]);

    /// <summary>The models' conclusions, told once for the models that reach the same ones.</summary>
    public static IEnumerable<(string Models, IReadOnlyList<string> Findings)> Findings(RunIndex run) => run.Report.Results.Current
        .Where(one => one.Result.Findings.Count > 0).GroupBy(one => string.Join('\n', one.Result.Findings))
        .Select(same => (string.Join("; ", same.Select(one => run.ModelLabel(one.Model))), same.First().Result.Findings));

    private static IEnumerable<TextTable> Filled(TextTable?[] tables) =>
        tables.OfType<TextTable>().Where(table => table.Rows.Count > 0).Select(table => table.Shortened(MostRows));
}
