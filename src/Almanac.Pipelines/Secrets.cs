using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace Almanac.Pipelines;

/// <summary>
/// Every secret that this process has been given. Whatever goes to a log, the ledger, a manifest, a report or a page passes
/// through <see cref="Mask"/>, so that a secret stays out even when a library or a server repeats it in an error.
/// </summary>
internal static partial class Secrets
{
    public const string Hidden = "hidden";

    // Anything shorter would also match ordinary words and numbers.
    private const int Shortest = 6;

    private static ImmutableArray<string> known = [];

    // The one secret that a source reads without its pipeline naming it.
    static Secrets() => Add(Environment.GetEnvironmentVariable("FRED_API_KEY")?.Trim());

    public static void Add(params IEnumerable<string?> values)
    {
        string[] added = [.. values.OfType<string>().Where(value => value.Length >= Shortest && value != Hidden).SelectMany(value => new[] { value, Uri.EscapeDataString(value) })];
        ImmutableInterlocked.Update(ref known, before => [.. before.Union(added).OrderByDescending(value => value.Length)]);
    }

    /// <summary>Adds the user, the password and any key-like parameters of an address.</summary>
    public static void AddFromAddress(string address) => Add(Credentials().Matches(address).SelectMany(match => new[] { match.Value, match.Value.Split(':')[^1] }));

    /// <summary>The same environment, which adds each value that it is asked for under the name of a key, token or password.</summary>
    public static Func<string, string?> Noting(Func<string, string?> environment) => name =>
    {
        var value = environment(name);
        Add(SecretName().IsMatch(name) ? value : null);
        return value;
    };

    public static string Mask(string text)
    {
        text = known.Aggregate(text, (masked, secret) => masked.Replace(secret, Hidden, StringComparison.Ordinal));
        return text.Contains("://", StringComparison.Ordinal) ? Credentials().Replace(text, HideUnlessPlaceholder) : text;
    }

    private static string HideUnlessPlaceholder(Match match) => Placeholder().IsMatch(match.Value) ? match.Value : Hidden;

    [GeneratedRegex(@"(?<=://)[^/@\s]+(?=@)|(?<=[?&][\w.-]*(?:key|token|secret|password|sig|auth)[\w.-]*=)[^&\s""']+", RegexOptions.IgnoreCase)]
    private static partial Regex Credentials();

    [GeneratedRegex(@"(?:^|:)\$\{\w+(?::-)?\}$")]
    private static partial Regex Placeholder();

    [GeneratedRegex("(?:^|_)(?:API)?KEY(?:_|$)|TOKEN|SECRET|PASSW|CREDENTIAL|WEBHOOK", RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();
}
