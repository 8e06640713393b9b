using System.Diagnostics;
using System.Text.Json;

namespace Almanac.Cli.Tests;

/// <summary>The real <c>almanac</c>, run to its end.</summary>
internal sealed record AlmanacProcess(int Code, string Out, string Error)
{
    /// <summary>The names of the log events on standard error, every line of which must be JSON.</summary>
    public IEnumerable<string> Events => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line).GetProperty("event").GetString()!);

    public static ProcessStartInfo StartInfo(string folder, string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "almanac.dll"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A developer's own home, database, webhook or collector must never hear of a test.
        start.Environment.Keys.Where(name => name.Split('_')[0] is "ALMANAC" or "OTEL").ToList().ForEach(name => start.Environment.Remove(name));
        return start;
    }

    public static Task<AlmanacProcess> RunAsync(string folder, params string[] arguments) => RunAsync(folder, new Dictionary<string, string>(), arguments);

    public static async Task<AlmanacProcess> RunAsync(string folder, Dictionary<string, string> environment, params string[] arguments)
    {
        var start = StartInfo(folder, arguments);
        environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        using var process = Process.Start(start)!;
        var cancellation = TestContext.Current.CancellationToken;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);
        return new AlmanacProcess(process.ExitCode, await output, await error);
    }
}
