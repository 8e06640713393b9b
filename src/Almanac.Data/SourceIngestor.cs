using Almanac.Data.Ingestion;
using Almanac.Data.Services;
using Almanac.Data.Store;
using Almanac.Series;

namespace Almanac.Data;

/// <summary>Brings a source's store up to date with its files. All that it adds is one commit, so it happens wholly or not at all.</summary>
internal static class SourceIngestor
{
    /// <exception cref="InputException">A file cannot be read for certain, or the source has no usable vintage.</exception>
    public static async Task<IngestResult> IngestAsync(string name, SourceSettings settings, IngestOptions options)
    {
        options = options with
        {
            BaseFolder = Path.GetFullPath(options.BaseFolder),
            StoreFolder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.StoreFolder))
        };
        settings = settings with { UnitsInUse = options.Units };
        var store = await VintageStore.LoadAsync(options.StoreFolder);

        // For a download, a plain name that is not there yet is a folder to make.
        var own = settings is { Service: not null, Path: { } given } && !given.Contains('*') && !Path.HasExtension(given)
            && !File.Exists(Path.Combine(options.BaseFolder, given))
            ? $"{given}/"
            : settings.Path;
        List<PathPattern> patterns =
            [.. new[] { own, Path.Combine(options.StoreFolder, "downloads/") }.OfType<string>().Select(path => new PathPattern(path, options.BaseFolder))];
        var warnings = settings.Service is { } service && !options.Offline
            ? await Downloader.RunAsync(name, service, settings.Download ?? new(), new(patterns, store, settings, options.Today), options.Cancellation)
            : [];

        // Without a download, what an earlier one left in the store no longer belongs to the source.
        patterns = settings.Service is null ? patterns[..1] : patterns;
        List<SourceFile> files = [.. patterns.SelectMany(pattern => SourceFile.Find(pattern, settings, options.Today)).DistinctBy(file => file.FullName)];
        var (pending, hashes) = (new PendingCommit(store), new FileHashes(files, options.StoreFolder));
        var register = new FileRegister(pending, hashes, options.BaseFolder, options.StoreFolder);
        var turnedAway = register.Match(files, patterns).FindAll(file => file.Vintage is not null);
        if (files.Count == 0 && pending.Files.All(file => file.Dormant))
        {
            throw NoFiles(name, settings, patterns[0], warnings);
        }

        var gate = new VintageGate(name, pending, settings.Checks, options.AcceptSetAside);
        var intake = new FileIntake(settings, options, pending, register, hashes, gate);
        intake.Take(files);
        store = await pending.CommitAsync(options.Cancellation);
        hashes.Save();

        var present = files.Where(register.Knows).Select(file => register[file]).ToList();
        warnings.AddRange(present.Where(file => file.SetAside is not null).DistinctBy(file => file.SetAside).Select(file => new SourceWarning(
            SourceWarningKind.SetAside, $"source '{name}', {file.Location}: {file.SetAside}; mend the file, or accept it with 'almanac ingest --accept'")));
        var history = new StoredHistory(store, settings);
        if (history.Vintages.Count == 0)
        {
            throw warnings is [.., { Kind: SourceWarningKind.SetAside } last]
                ? new InputException(last.Message)
                : NoFiles(name, settings, patterns[0], warnings);
        }

        RequireSettingsApply(name, settings, store);
        warnings.AddRange(
            [.. gate.Warnings(), .. Remarks(name, settings, store, present, turnedAway, intake), .. Staleness(name, settings, history, options.Today)]);
        var used = store.Files.Values.Where(file =>
            file is { Dormant: false, Vintage: not null } && store.Releases.GetValueOrDefault(file.Part)?.ContainsKey(file.Vintage.Value) == true);
        return new(history, store.Version, gate.Admitted, warnings,
            [.. used.Select(file => new IngestedFile(file.Location, file.Sha256, file.Vintage!.Value)).OrderBy(file => file.Vintage)]);
    }

    public static InputException NoFiles(string name, SourceSettings settings, PathPattern pattern, IReadOnlyList<SourceWarning> failures)
    {
        var problem = failures.Count > 0 ? $"{failures[0].Message}. It has no earlier data"
            : settings.Path is null ? $"source '{name}': nothing has been downloaded yet"
            : $"source '{name}': no file matches {pattern.Full}";
        var cure = settings.Service is null ? "correct 'path', which starts from the pipeline file's folder"
            : failures.Count > 0 ? "try again, or put its files in 'path'"
            : "run once without --offline";
        return new($"{problem}; {settings.Hint ?? cure}");
    }

    private static void RequireSettingsApply(string name, SourceSettings settings, VintageStore store)
    {
        var releases = store.Releases.Values.SelectMany(part => part.Values).Where(release => !store.Files[release.File].Dormant);
        if (settings.ApplyCodes && releases.FirstOrDefault(release => release.Notes.Values.All(note => note.Code == 0)) is { } plain)
        {
            throw new InputException($"source '{name}': 'apply_codes' is set, but {store.Files[plain.File].Location} has no row of transformation codes; "
                + "remove the key, or use FRED-MD's own files");
        }
    }

    private static IEnumerable<SourceWarning> Remarks(string name, SourceSettings settings, VintageStore store, List<StoredFile> present,
        List<StoredFile> turnedAway, FileIntake intake)
    {
        var reading = FileIntake.ReadingOf(settings);
        var gone = store.Files.Values.Where(file => file is { Dormant: false, Vintage: not null })
            .ExceptBy(present.Select(file => file.Id), file => file.Id).ToList();
        var unread = gone.FindAll(file => file.Reading != reading);
        string?[] remarks =
        [
            .. intake.Remarks.Take(5),
            intake.Remarks.Count > 5 ? $"{intake.Remarks.Count - 5} more such remarks" : null,
            turnedAway.Count > 0
                ? $"'path' no longer covers {VintageGate.Some(turnedAway.Select(file => file.Location))}; "
                    + "those vintages stay stored, unused until it does again"
                : null,
            unread.Count > 0
                ? $"{VintageGate.Some(unread.Select(file => file.Location))} cannot be read under the new settings, being gone; "
                    + "those vintages stay as they were read"
                : null,
            present.Count == 0
                ? $"none of its files is there any more, so the stored vintages are used{(settings.Path is null ? "" : $"; if they have moved from {settings.Path}, correct 'path'")}"
                : null,
        ];
        return remarks.OfType<string>().Select(remark => new SourceWarning(SourceWarningKind.Reading, $"source '{name}': {remark}"));
    }

    // A download is expected to bring news within a few of its periods. Files may well be an archive that is complete.
    private static IEnumerable<SourceWarning> Staleness(string name, SourceSettings settings, StoredHistory history, DateOnly today)
    {
        var newest = history.Vintages[^1];
        CalendarSpan Usual() => CalendarSpan.Parse(history.Read(newest).Values.Select(panel => panel.Frequency).DefaultIfEmpty().Max() switch
        {
            Frequency.Annual => "18m",
            Frequency.Quarterly => "7m",
            Frequency.Monthly => "3m",
            _ => "1m",
        });
        if ((settings.Checks.MaxAge ?? (settings.Service is not null && newest.AddMonths(1) < today ? Usual() : null)) is { } age && age.After(newest) < today)
        {
            yield return new(SourceWarningKind.Stale,
                $"source '{name}': its newest vintage is of {newest:O}, older than 'checks.max_age' allows ({age}); see whether it is still updated");
        }
    }
}
