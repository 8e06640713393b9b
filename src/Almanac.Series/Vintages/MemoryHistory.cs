using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Almanac.Series.Vintages;

/// <summary>Vintages held in memory, for data that do not come from the store.</summary>
internal sealed class MemoryHistory(IReadOnlyDictionary<DateOnly, IReadOnlyDictionary<string, Panel>> vintages) : ISourceHistory
{
    public IReadOnlyList<DateOnly> Vintages { get; } = [.. vintages.Keys.Order()];

    public IReadOnlyCollection<string> SeriesNames { get; } = vintages.Values.SelectMany(series => series.Keys).ToHashSet();

    public IReadOnlyDictionary<string, Panel> Read(DateOnly vintage) => vintages[vintage];

    public string Digest(DateOnly vintage)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var date in Vintages.TakeWhile(date => date <= vintage))
        {
            foreach (var (name, panel) in vintages[date].OrderBy(pair => pair.Key, StringComparer.Ordinal))
            {
                foreach (var unit in panel.Units)
                {
                    hash.AppendData(Encoding.UTF8.GetBytes($"{date:O}|{name}|{unit}|{panel[unit].Start}|"));
                    hash.AppendData(MemoryMarshal.AsBytes(panel[unit].Values));
                }
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
