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

    private static IEnumerable<TextTable> Filled(TextTable?[] tables) =>
        tables.OfType<TextTable>().Where(table => table.Rows.Count > 0).Select(table => table.Shortened(MostRows));
}
