using Almanac.Data.Ingestion;
using Almanac.Data.Settings;
using Almanac.Data.Tables;
using Almanac.Series;

namespace Almanac.Data.Discovery;

/// <summary>What a look at a user's files shows, as the ground for a first pipeline.</summary>
/// <param name="Settings">Settings that read them; the path is absolute.</param>
/// <param name="Files">How many files there are.</param>
/// <param name="Table">The newest file's table.</param>
/// <param name="Vintages">The vintages' dates; empty if the data are undated.</param>
/// <param name="Newest">The newest data.</param>
/// <param name="DoubtfulUnits">A few units whose rows contradict each other.</param>
/// <param name="Remarks">What was chosen or assumed.</param>
internal sealed record FoundSource(
    SourceSettings Settings, int Files, TableContent Table, IReadOnlyList<DateOnly> Vintages, Dataset Newest, IReadOnlyList<string> DoubtfulUnits,
        IReadOnlyList<string> Remarks)
{
    /// <summary>Looks at a file, a folder or a pattern. A dated file brings along its siblings of other dates.</summary>
    /// <exception cref="InputException">There is no file, or one cannot be read for certain.</exception>
    public static FoundSource At(IReadOnlyList<string> paths, SourceSettings given, DateOnly today)
    {
        var settings = given with { Path = FilePatterns.Covering(paths, given, today), UnitsInUse = [] };
        var files = SourceFile.Find(new(settings.Path, Path.GetFullPath(".")), settings, today);
        List<string> remarks = [];
        if (files.Count == 0)
        {
            throw new InputException($"{paths[0]}: no such file; give the path of a CSV, xlsx, xls or Parquet file");
        }

        if (settings.Sheet is null && files.MaxBy(file => (file.Dated?.Date, file.Size)) is { } newestFile && Cells.SheetReader.IsWorkbook(newestFile.Bytes())
            && TableReader.ReadSheets(newestFile.FullName, newestFile.Bytes(), settings, today).Take(2).ToList() is [var first, var second])
        {
            settings = settings with { Sheet = first.Sheet };
            remarks.Add($"Several sheets hold tables. '{first.Sheet}' is used; --sheet chooses another, such as '{second.Sheet}'.");
        }

        var tables = SourceFile.ReadTables(SourceSurvey.Sample(files), file => file.Read(settings, today))
            .Select(table => (table.File, table.Content, Data: table.Content.Data.Last(), Date: table.Content.Vintages is [.., var last] ? last
                : table.File.Dated?.Date ?? table.Content.Published))
            .OrderBy(table => table.Date).ToList();
        var newest = tables.Select(table => table.Data)
            .Aggregate((older, newer) => older.Series.Keys.Any(newer.Series.ContainsKey) ? newer : older.With(newer));
        List<string> doubtful = [.. tables.SelectMany(table => table.Content.DoubtfulUnits).Distinct()];
        if (doubtful.Count > 0)
        {
            remarks.Add(Contradiction(tables.Find(table => table.Content.DoubtfulUnits.Any()).File, settings, today, doubtful, newest.Units.Count()));
        }

        List<DateOnly> vintages =
            [.. tables.SelectMany(table => table.Content.Vintages.Count > 0 ? table.Content.Vintages : table.Date is { } date ? [date] : [])
            .Concat(files.Except(tables.Select(table => table.File)).Select(file => file.Dated?.Date).OfType<DateOnly>()).Distinct().Order()];
        settings = settings with { UnitsInUse = null, ApplyCodes = tables.TrueForAll(table => table.Content.Format == SourceFormat.FredMd) };
        return new(settings, files.Count, tables[^1].Content, vintages, newest, doubtful, [.. remarks, .. tables[^1].Content.Remarks]);
    }

    // A fault in one unit of many need not stop a first look. Any more is the user's to mend.
    private static string Contradiction(SourceFile file, SourceSettings settings, DateOnly today, List<string> doubtful, int units)
    {
        try
        {
            _ = file.Read(settings with { UnitsInUse = null }, today).Data.Last();
            throw new System.Diagnostics.UnreachableException();
        }
        catch (InputException problem) when (doubtful.Count * 50 <= units)
        {
            return $"{string.Join(" and ", doubtful)} will be left out. {problem.Message}.";
        }
    }
}
