namespace Almanac.Testing;

/// <summary>A temporary folder that is deleted with the test.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("almanac-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Writes a file, creating its folder, and returns its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
