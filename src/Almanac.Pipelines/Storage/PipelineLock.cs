namespace Almanac.Pipelines.Storage;

/// <summary>Keeps a pipeline from overlapping with itself, across processes. The system releases it however its holder ends.</summary>
internal static class PipelineLock
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <param name="home">Holds the lock file.</param>
    /// <param name="pipeline">The pipeline's name.</param>
    /// <param name="waiting">Called once if another process holds the lock.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public static async Task<IDisposable> AcquireAsync(Home home, string pipeline, Action waiting, CancellationToken cancellation)
    {
        var path = home.Lock(pipeline);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException error) when (IsHeld(error))
            {
                if (attempt == 0)
                {
                    waiting();
                }
            }

            await Task.Delay(Poll, cancellation);
        }
    }

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
