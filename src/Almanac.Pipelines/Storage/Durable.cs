using System.Runtime.InteropServices;

namespace Almanac.Pipelines.Storage;

/// <summary>File operations whose effect survives a power cut, some of which .NET does not offer.</summary>
internal static partial class Durable
{
    // Some network file systems cannot flush a folder, and need not.
    private const int Unsupported = 22;

    /// <summary>Readers see the old text or the new, never a part.</summary>
    public static void WriteText(string path, string text)
    {
        var aside = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllText(aside, text);
            FlushFile(aside);
            File.Move(aside, path, overwrite: true);
        }
        finally
        {
            File.Delete(aside);
        }

        FlushFolder(Path.GetDirectoryName(path)!);
    }

    public static void FlushFile(string path)
    {
        using var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
        RandomAccess.FlushToDisk(handle);
    }

    /// <summary>A rename is on disk only once its folder is, and a new folder only once its parent is.</summary>
    public static void FlushFolder(string folder, int parents = 0)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(folder, 0);
        var error = descriptor < 0 || Flush(descriptor) != 0 ? Marshal.GetLastPInvokeError() : 0;
        _ = descriptor < 0 ? 0 : Close(descriptor);
        if (error is not (0 or Unsupported))
        {
            throw new IOException($"{folder} could not be flushed to disk: {Marshal.GetPInvokeErrorMessage(error)}.");
        }

        if (parents > 0)
        {
            FlushFolder(Path.GetDirectoryName(folder)!, parents - 1);
        }
    }

    /// <summary>File.Move refuses a link that leads to a folder, and Directory.Move never replaces.</summary>
    public static void ReplaceLink(string from, string to)
    {
        if (Rename(from, to) != 0)
        {
            throw new IOException($"{to} could not be replaced: {Marshal.GetLastPInvokeErrorMessage()}.");
        }
    }

    [LibraryImport("libc", EntryPoint = "rename", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Rename(string from, string to);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Flush(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
