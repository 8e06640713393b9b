using System.Runtime.InteropServices;

namespace Almanac.Pipelines.Storage;

/// <summary>File operations that .NET does not offer.</summary>
internal static partial class Posix
{
    public static void Rename(string from, string to)
    {
        if (NativeRename(from, to) != 0)
        {
            throw new IOException($"{to} could not be replaced: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }

    [LibraryImport("libc", EntryPoint = "rename", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int NativeRename(string from, string to);
}
