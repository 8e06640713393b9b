using System.Text.Json;

namespace Almanac.Testing;

/// <summary>The JSON log of a worker or a run, for tests to wait on.</summary>
public sealed class JsonLog
{
    // Only a failing test waits this long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly List<JsonElement> events = [];

    public IReadOnlyList<JsonElement> All
    {
        get
        {
            lock (events)
            {
                return [.. events];
            }
        }
    }

    public static string? Text(JsonElement entry, string field) => entry.GetProperty(field).GetString();

    public JsonElement Add(string line)
    {
        var entry = JsonElement.Parse(line);
        lock (events)
        {
            events.Add(entry);
        }

        return entry;
    }

    public void Clear()
    {
        lock (events)
        {
            events.Clear();
        }
    }

    public IReadOnlyList<JsonElement> Named(string name, string? pipeline = null) =>
        [.. All.Where(entry => Text(entry, "event") == name && (pipeline is null || Text(entry, "pipeline") == pipeline))];

    /// <summary>Waits for the <paramref name="count"/>th event of a name, and returns it.</summary>
    public async Task<JsonElement> WaitAsync(string name, int count = 1, string? pipeline = null)
    {
        await UntilAsync(() => Named(name, pipeline).Count >= count, $"{count} of {name}");
        return Named(name, pipeline)[count - 1];
    }

    /// <exception cref="TimeoutException">With the end of the log.</exception>
    public async Task UntilAsync(Func<bool> condition, string what)
    {
        for (var deadline = DateTime.UtcNow + Patience; !condition(); await Task.Delay(2))
        {
            if (DateTime.UtcNow > deadline)
            {
                throw new TimeoutException($"Waited in vain for {what}. The log ends:\n{string.Join('\n', All.TakeLast(25))}");
            }
        }
    }

    public override string ToString() => string.Join('\n', All);
}
