using Almanac.Data.Ingestion;
using Almanac.Series;

namespace Almanac.Data;

/// <summary>The series and units in a source's files, found without a store and without writing anything.</summary>
internal sealed record SourceSurvey(IReadOnlyList<string> SeriesNames, IReadOnlyList<string> Units)
{
    private const long ReadInFull = 8 << 20;

    /// <summary>Of the series whose frequency the files show.</summary>
    public IReadOnlyDictionary<string, Frequency> Frequencies { get; private init; } = new Dictionary<string, Frequency>();

    /// <summary>Null if only a download could tell.</summary>
    /// <exception cref="InputException">There is no file, or one cannot be read.</exception>
    public static SourceSurvey? Of(string name, SourceSettings settings, string baseFolder, IReadOnlyList<string>? unitsInUse = null)
    {
        if (settings.Service is not null)
        {
            return settings is { Fred: { } fred, Path: null } ? new(fred.Series, []) : null;
        }

        settings = settings with { UnitsInUse = unitsInUse };
        var today = DateOnly.FromDateTime(DateTime.Today);
        var pattern = new PathPattern(settings.Path!, Path.GetFullPath(baseFolder));
        var files = SourceFile.Find(pattern, settings, today);
        if (files.Count == 0)
        {
            throw SourceIngestor.NoFiles(name, settings, pattern, []);
        }

        HashSet<string> names = [], units = [];
        HashSet<(string Name, Frequency Frequency)> frequencies = [];
        foreach (var (_, content) in SourceFile.ReadTables(Sample(files), file => file.Read(settings, today)))
        {
            foreach (var data in content.Data)
            {
                names.UnionWith(data.Notes.Keys);
                units.UnionWith(data.Units);
                frequencies.UnionWith(data.Series.Select(series => (series.Key.Name, series.Value.Frequency)));
            }
        }

        return new([.. names.Order(StringComparer.Ordinal)], [.. units.Order(StringComparer.Ordinal)])
        {
            Frequencies = frequencies.GroupBy(series => series.Name).Where(found => found.Count() == 1 && settings.ToMonthly is null)
                .ToDictionary(found => found.Key, found => found.Single().Frequency),
        };
    }

    /// <summary>Of a large archive of vintages, the oldest, the newest, and the newest with each first line, which is where series come and go.</summary>
    public static List<SourceFile> Sample(List<SourceFile> files)
    {
        var dated = files.Where(file => file.Dated is not null).OrderByDescending(file => file.Dated!.Value.Date).ToList();
        return dated.Sum(file => file.Size) <= ReadInFull
            ? files
            : [.. dated.DistinctBy(file => (file.Dated!.Value.Family, file.FirstLine())).Append(dated[^1]).Distinct(), .. files.Except(dated)];
    }
}
