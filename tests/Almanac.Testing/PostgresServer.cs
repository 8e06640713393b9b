using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Xunit;

namespace Almanac.Testing;

/// <summary>A throwaway PostgreSQL on a free loopback port. Without its programs, the calling test skips.</summary>
public sealed class PostgresServer : IDisposable
{
    public const string Password = "correct-horse-7";

    private const string Installed = "/usr/lib/postgresql";

    private readonly string programs;
    private readonly Scratch scratch;
    private readonly int port;

    public PostgresServer()
    {
        string[] places =
        [
            .. Directory.Exists(Installed) ? Directory.GetDirectories(Installed).Select(version => Path.Combine(version, "bin")) : [],
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
        ];
        programs = Array.Find(places, place => File.Exists(Path.Combine(place, "initdb"))) ?? "";
        Folders.Require(programs.Length > 0, "PostgreSQL's server programs (Debian's package postgresql)");
        scratch = new Scratch();
        scratch.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "-R", "postgres", scratch.Folder);
        }

        Tool("initdb", "--username=almanac", $"--pwfile={scratch["password"]}", "--auth=scram-sha-256", "--no-sync", "--encoding=UTF8", "--locale=C");
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        Start();
    }

    public string ConnectionString => $"Host=127.0.0.1;Port={port};Database=postgres;Username=almanac;Password={Password}";

    public string Address => $"postgres://almanac:{Password}@127.0.0.1:{port}/postgres?sslmode=disable";

    public void Start() => Tool("pg_ctl", "start", "--wait", $"--log={scratch["log"]}", $"--options=-p {port} -h 127.0.0.1 -k '' -F");

    public void Stop() => Tool("pg_ctl", "stop", "--wait", "--mode=immediate");

    public void Dispose()
    {
        if (File.Exists(scratch["data/postmaster.pid"]))
        {
            Stop();
        }

        scratch.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private void Tool(string name, params string[] arguments) =>
        Run([.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(), Path.Combine(programs, name), "-D", scratch["data"], .. arguments]);

    private void Run(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, process.ExitCode == 0 ? "" : $"{string.Join(' ', command)}: {process.StandardError.ReadToEnd()}");
    }
}
