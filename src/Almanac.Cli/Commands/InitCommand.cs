using System.CommandLine;
using Almanac.Data;
using Almanac.Data.Discovery;
using Almanac.Data.Settings;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Starter;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("DATA_FILE")
        {
            Arity = ArgumentArity.ZeroOrMore,
            Description = "A file, a folder of vintages or a pattern. Default: write the samples"
        };
        var name = new Option<string>("--name") { HelpName = "NAME", Description = "The pipeline's name. Default: after the file" };
        var target = new Option<string>("--target")
        {
            HelpName = "SERIES",
            Description = "The series to forecast. Default: real GDP if there is one, else the first"
        };
        var force = new Option<bool>("--force") { Description = "Overwrite files that are there" };
        var sheet = new Option<string>("--sheet") { HelpName = "NAME", Description = "The workbook's sheet. Default: the first with a table" };
        var encoding = new Option<string>("--encoding") { HelpName = "NAME", Description = "The code page of text that is not Unicode" };
        var missing = new Option<string[]>("--missing") { HelpName = "MARK", Description = "A further mark for a missing value" };
        var dates = Word<DateOrder>("--dates", "How to read 01/02/2019, if the file does not show it");
        var mark = Word<DecimalMark>("--decimal", "The decimal mark, if the file does not show it");
        var frequency = Word<Frequency>("--frequency", "The frequency, if the file does not show it");
        var duplicates = Word<Duplicates>("--duplicates", "Which of two values for one observation counts");
        Option[] aboutFile = [name, target, sheet, dates, mark, frequency, encoding, missing, duplicates];
        var command = new Command("init", "Look at a data file and write a pipeline that runs; with no file, write the samples") { files, force };
        Array.ForEach(aboutFile, command.Add);
        command.SetAction(parsed =>
        {
            var given = new SourceSettings
            {
                Path = ".",
                Sheet = parsed.GetValue(sheet),
                Dates = parsed.GetValue(dates),
                DecimalMark = parsed.GetValue(mark),
                Frequency = parsed.GetValue(frequency),
                Encoding = parsed.GetValue(encoding),
                Missing = parsed.GetValue(missing) ?? [],
                Duplicates = parsed.GetValue(duplicates),
            };
            try
            {
                return parsed.GetValue(files) is { Length: > 0 } paths
                    ? WriteStarter(paths, given, parsed.GetValue(name), parsed.GetValue(target), parsed.GetValue(force), terminal)
                    : Array.Find(aboutFile, option => parsed.GetResult(option) is { Implicit: false }) is { } idle
                        ? throw new InputException($"{idle.Name} is about a data file; name one")
                    : WriteSamples(parsed.GetValue(force), terminal);
            }
            catch (InputException problem)
            {
                var flags = aboutFile.Where(option => problem.Message.Contains($"'{option.Name[2..]}'", StringComparison.Ordinal))
                    .Select(option => option.Name).ToList();
                terminal.Complain(problem.Message + (flags.Count > 0 ? $"\nFor 'almanac init', that key is the flag {string.Join(" or ", flags)}." : ""));
                return ExitCode.BadInput;
            }
        });
        return command;
    }

    private static Option<T?> Word<T>(string flag, string description)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(value => Spelling.Of(value));
        return new(flag)
        {
            HelpName = string.Join('|', words.Keys),
            Description = description,
            CustomParser = result =>
            {
                if (!words.TryGetValue(result.Tokens[0].Value, out var value))
                {
                    result.AddError($"{flag} cannot be '{result.Tokens[0].Value}'; {Spelling.Suggest(result.Tokens[0].Value, words.Keys)}");
                }

                return value;
            },
        };
    }

    private static int WriteSamples(bool force, Terminal terminal)
    {
        var files = Samples.WriteTo(".", force);
        foreach (var (path, written) in files.Where(file => file.Path.EndsWith(".yaml", StringComparison.Ordinal)))
        {
            terminal.Say(written ? $"Wrote {Terminal.Shorten(path)}" : $"Kept {Terminal.Shorten(path)}, which was there; --force overwrites it");
        }

        terminal.Say($"The sample data and their credits are in {PipelineFiles.DefaultFolder}/data.\nNext: almanac run");
        return ExitCode.Done;
    }

    private static int WriteStarter(string[] paths, SourceSettings given, string? name, string? target, bool force, Terminal terminal)
    {
        if (given.Check().FirstOrDefault() is { } wrong)
        {
            throw new InputException($"--{wrong.Key}: {wrong.Message}");
        }

        if (name is not null && !PipelineSettings.IsFolderName(name))
        {
            throw new InputException($"--name cannot be '{name}'; use letters, digits, '-', '_' and '.'");
        }

        var today = DateOnly.FromDateTime(DateTime.Today);
        var plan = new StarterPlan(FoundSource.At(paths, given, today), target, today);
        name ??= StarterText.NameFor(plan.Found.Settings.Path!);
        var file = Path.Combine(PipelineFiles.DefaultFolder, $"{name}.yaml");
        var text = new StarterText(plan, name, Path.GetFullPath(PipelineFiles.DefaultFolder)).Write();
        if (!force && File.Exists(file) && File.ReadAllText(file) != text)
        {
            throw new InputException($"{file} is already there; give another --name, or overwrite it with --force");
        }

        Directory.CreateDirectory(PipelineFiles.DefaultFolder);
        File.WriteAllText(file, text);
        terminal.Say($"Read {Terminal.Shorten(plan.Found.Settings.Path!)}");
        foreach (var (topic, finding) in StarterFindings.Of(plan).Concat(plan.Found.Remarks.Select(remark => ("Note", remark))))
        {
            terminal.Say($"  {topic,-9} {finding}");
        }

        terminal.Say($"Wrote {file}\nNext: almanac run {name}");
        return ExitCode.Done;
    }
}
