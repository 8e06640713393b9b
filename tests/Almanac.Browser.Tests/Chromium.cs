using Almanac.Browser.Tests;
using Almanac.Testing;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Almanac.Browser.Tests;

/// <summary>The Chromium that is on the PATH, started once for all tests. None is ever downloaded.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string? Executable = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    private readonly Lazy<Task<IBrowser>> browser = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Executable,
        Timeout = 120_000,

        // Chromium refuses to start as root with its sandbox on.
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    /// <summary>A new tab. Without Chromium the calling test skips, so ask for this before any slow work.</summary>
    internal async Task<ReportPage> NewPageAsync()
    {
        Folders.Require(Executable is not null, "Chromium on the PATH (on Debian: apt-get install chromium)");
        return new ReportPage(await (await browser.Value).NewPageAsync());
    }

    public async ValueTask DisposeAsync()
    {
        if (browser.IsValueCreated)
        {
            await (await browser.Value).DisposeAsync();
        }
    }
}
