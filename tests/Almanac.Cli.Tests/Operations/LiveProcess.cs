using System.Diagnostics;
using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

/// <summary>The real <c>almanac</c> in a site's folder, watched through its log while it runs.</summary>
internal sealed class LiveProcess : IDisposable
{
    private readonly Process process;
    private readonly Thread reader;

    /// <param name="site">Its folder and home.</param>
    /// <param name="arguments">The command and its flags.</param>
    /// <param name="database">Makes it a node of a cluster.</param>
    /// <param name="onEvent">Told each event's name the moment that it arrives.</param>
    public LiveProcess(Site site, string arguments, string? database = null, Action<string, LiveProcess>? onEvent = null)
    {
        var start = AlmanacProcess.StartInfo(site.Files.Folder, [.. arguments.Split(' '), "--home", site.Home]);
        start.Environment["ALMANAC_DATABASE"] = database;
        start.Environment["DOTNET_EnableDiagnostics"] = "0"; // A killed process would leave its debugging pipes behind.
        process = Process.Start(start)!;
        process.BeginOutputReadLine();
        reader = new Thread(() =>
        {
            while (process.StandardError.ReadLine() is { } line)
            {
                var name = line is ['{', .., '}'] ? JsonLog.Text(Log.Add(line), "event")! : null;
                Complaints += name is null ? line : "";
                onEvent?.Invoke(name ?? "", this);
            }
        });
        reader.Start();
    }

    public JsonLog Log { get; } = new();

    /// <summary>Whatever on standard error was not JSON.</summary>
    public string Complaints { get; private set; } = "";

    public IReadOnlyList<string> Libraries => [.. File.ReadLines($"/proc/{process.Id}/maps").Select(line => Path.GetFileName(line)).Distinct()];

    /// <summary>SIGKILL.</summary>
    public void Kill() => process.Kill();

    /// <summary>SIGTERM.</summary>
    public void Terminate()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<int> ExitAsync()
    {
        await Log.UntilAsync(() => process.HasExited && !reader.IsAlive, "the process to end");
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        reader.Join();
        process.Dispose();
    }
}
