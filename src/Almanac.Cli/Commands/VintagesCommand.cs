using System.CommandLine;
using Almanac.Data.Ingestion;
using Almanac.Data.Store;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Cli.Commands;

internal static class VintagesCommand
{
    public static Command Create(Terminal terminal)
    {
        var pipeline = new Argument<string>("PIPELINE") { Description = "A pipeline's file or name" };
        var series = new Argument<string?>("SERIES") { Arity = ArgumentArity.ZeroOrOne, Description = "A series, variable or formula whose revisions to show" };
        var unit = new Option<string>("--unit") { HelpName = "UNIT", Description = "The unit to show. Default: the first" };
        var period = new Option<string>("--period") { HelpName = "PERIOD", Description = "List every value that this period has had" };
        var last = new Option<int?>("--last") { HelpName = "N", Description = "Show only the last N rows. Default: all vintages, or 20 periods" };
        var home = Flags.Home();
        var command = new Command("vintages", "List a pipeline's vintages, or show how a series was revised") { pipeline, series, unit, period, last, home };
        command.SetAction(async (parsed, cancellation) =>
        {
            var read = PipelineReader.Read(PipelineFiles.Named([parsed.GetValue(pipeline)!])[0]);
            var stores = await OpenAsync(read, Home.At(parsed.GetValue(home)), terminal, cancellation);
            try
            {
                var count = parsed.GetValue(last) is not <= 0 ? parsed.GetValue(last) : throw new InputException("--last must be 1 or more");
                if (parsed.GetValue(series) is { } name)
                {
                    new RevisionView(TimelineOf(read, stores), name, parsed.GetValue(unit)).Show(parsed.GetValue(period), count, terminal);
                }
                else
                {
                    _ = (parsed.GetValue(unit) ?? parsed.GetValue(period)) is null
                        ? 0
                        : throw new InputException("--unit and --period are about a series; name one");
                    stores.ToList().ForEach(source => List(source.Key, source.Value, count, terminal));
                }

                return ExitCode.Done;
            }
            catch (Exception problem) when (problem is InputException or FormatException)
            {
                terminal.Complain(problem.Message);
                return ExitCode.BadInput;
            }
        });
        return command;
    }

    // A pipeline that has never run has nothing stored, so its files are taken in first.
    private static async Task<Dictionary<string, VintageStore>> OpenAsync(Pipeline pipeline, Home home, Terminal terminal, CancellationToken cancellation)
    {
        if (pipeline.Settings.Sources.Keys.Any(source => CommitFile.List(home.Store(pipeline.Name, source)).Count == 0))
        {
            await IngestCommand.IngestAsync(pipeline, new RunOptions(home) { Offline = true }, terminal, cancellation);
        }

        var stores = new Dictionary<string, VintageStore>();
        foreach (var source in pipeline.Settings.Sources.Keys)
        {
            stores[source] = await VintageStore.LoadAsync(home.Store(pipeline.Name, source));
        }

        return stores;
    }

    private static Timeline TimelineOf(Pipeline pipeline, Dictionary<string, VintageStore> stores) => new(
        [.. stores.Select(source => new Source(source.Key, new StoredHistory(source.Value, pipeline.Settings.Sources[source.Key])))],
            pipeline.Settings.Variables, pipeline.Settings.Units);

    private static void List(string source, VintageStore store, int? last, Terminal terminal)
    {
        var rows = new List<(DateOnly Date, IReadOnlyList<string> Cells)>();
        foreach (var part in store.Releases.Values)
        {
            var before = Data.Dataset.Empty;
            foreach (var release in part.Values.Where(release => !store.Files[release.File].Dormant))
            {
                var data = store.Read(release);
                var revision = Revision.Between(before, data);
                var through = data.Series.Values.MaxBy(series => (series.End.End, series.Frequency))?.End;
                string Share(double share) => before.Series.Count == 0 ? "" : Revision.Percent(share);
                rows.Add((release.Date, [$"{release.Date:O}", $"{data.Notes.Count}", $"{through}", Share(revision.Revised), Share(revision.Withdrawn),
                    Path.GetFileName(store.Files[release.File].Location)]));
                before = data;
            }
        }

        terminal.Table(
            $"{source}: {rows.DistinctBy(row => row.Date).Count()} vintages", ["Vintage", "Series", "Data through", "Revised", "Withdrawn", "File"],
            rows.OrderBy(row => row.Date).Select(row => row.Cells).TakeLast(last ?? int.MaxValue));
        foreach (var file in store.Files.Values.Where(file => file is { SetAside: not null, Dormant: false }))
        {
            terminal.Say($"{file.Location}: {file.SetAside}; 'almanac ingest --accept' takes it in");
        }
    }
}
