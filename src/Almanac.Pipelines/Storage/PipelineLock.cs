namespace Almanac.Pipelines.Storage;

/// <summary>
/// Keeps a pipeline from overlapping with itself: across processes by a lock on a file, and across a cluster's nodes, whose
/// shared folder may not honour that, by one in the database too. Both are released however their holder ends.
/// </summary>
internal sealed class PipelineLock : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private FileStream? file;

    private PipelineLock(Ledger ledger) => Ledger = ledger;

    /// <summary>Open for as long as the lock is held.</summary>
    public Ledger Ledger { get; }

    /// <param name="home">Holds the lock file.</param>
    /// <param name="pipeline">The pipeline's name.</param>
    /// <param name="waiting">Called once if another process holds the lock.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public static async Task<PipelineLock> AcquireAsync(Home home, string pipeline, Action waiting, CancellationToken cancellation)
    {
        var held = new PipelineLock(Ledger.Open(home));
        try
        {
            await WaitAsync(() => held.Ledger.TryLock(pipeline) && (held.file = TryAcquire(home.Lock(pipeline))) is not null, waiting, cancellation);
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Null if another holds the lock on this file.</summary>
    public static FileStream? TryAcquire(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    public static async Task WaitAsync(Func<bool> acquire, Action waiting, CancellationToken cancellation)
    {
        for (var first = true; !acquire(); first = false)
        {
            if (first)
            {
                waiting();
            }

            await Task.Delay(Poll, cancellation);
        }
    }

    public void Dispose()
    {
        file?.Dispose();
        Ledger.Dispose();
    }

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
