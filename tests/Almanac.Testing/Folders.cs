using System.Diagnostics;
using Xunit;

namespace Almanac.Testing;

/// <summary>Where tests find the checkout, the shipped data and the optional reference data.</summary>
public static class Folders
{
    private static readonly Lazy<string> Mirror = new(Unpack);

    public static string Root { get; } = FindRoot();

    /// <summary>The shipped sample data, which is always there.</summary>
    public static string SampleData => Path.Combine(Root, "pipelines", "data");

    /// <summary>The folder <c>shared</c> beside the checkout. Without it the calling test skips, or fails in CI.</summary>
    public static string Shared
    {
        get
        {
            var shared = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
            Require(Directory.Exists(Path.Combine(shared, "data", "reference")), "the reference data in ../shared, which may not be redistributed");
            return shared;
        }
    }

    /// <summary>The reference data with its archives unpacked, as pipelines know it under <c>${DATA}</c>.</summary>
    public static string Reference => Shared is not null ? Mirror.Value : "";

    /// <summary>Skips the calling test if something optional is absent. The project's CI sets ALMANAC_TEST_ALL, which makes that a failure.</summary>
    public static void Require(bool present, string what)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("ALMANAC_TEST_ALL") is null, $"This test needs {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("Tests run from inside the checkout.");
        }

        return folder.FullName;
    }

    private static string Unpack()
    {
        string[] arguments = ["-B", "-c", "import harness; print(harness.reference_data())"];
        using var python = Process.Start(new ProcessStartInfo("python3", arguments) { WorkingDirectory = Path.Combine(Shared, "acceptance"), RedirectStandardOutput = true })!;
        var folder = python.StandardOutput.ReadToEnd().Trim();
        return Directory.Exists(folder) ? folder : throw new IOException("The reference data could not be unpacked.");
    }
}
