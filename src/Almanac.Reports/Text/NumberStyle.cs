namespace Almanac.Reports.Text;

/// <summary>How the figures of one quantity are written. A missing figure is empty.</summary>
internal sealed record NumberStyle(int Decimals)
{
    private readonly string format = $"N{Decimals}";

    /// <summary>For ratios, weights and test statistics.</summary>
    public static NumberStyle Ratio { get; } = new(2);

    /// <summary>Enough decimals to show a change of that size to two or three digits.</summary>
    public static NumberStyle For(double size)
    {
        var magnitude = size > 0 && double.IsFinite(size) ? (int)Math.Floor(Math.Log10(size)) : 0;
        return new(Math.Clamp(magnitude >= 0 ? 2 - magnitude : 1 - magnitude, 0, 12));
    }

    /// <summary>Four significant digits, for estimates whose scales have nothing in common.</summary>
    public static string Significant(double? value) => value switch
    {
        null or double.NaN => "",
        0 => "0",
        { } number when Math.Abs(number) is < 1e-5 or >= 1e12 => number.ToString("0.000e0"),
        { } number => new NumberStyle(Math.Max(0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(number))))).Of(number),
    };

    public static string Percent(double? share) => share is { } value && double.IsFinite(value) ? $"{100 * value:0}%" : "";

    /// <summary>A probability, which rounding never turns into a certainty.</summary>
    public static string Chance(double? probability) => probability switch
    {
        > 0 and < 0.01 => "<1%",
        > 0.99 and < 1 => ">99%",
        _ => Percent(probability),
    };

    public static string PValue(double? p) => p switch
    {
        null or double.NaN => "",
        < 0.001 => "<0.001",
        _ => $"{p:0.000}",
    };

    public string Of(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return "";
        }

        // An explosive model's forecast would otherwise fill a line with digits.
        var text = number.ToString(Math.Abs(number) < 1e18 ? format : "0.00e0");
        return text[0] == '-' && IsZero(text) ? text[1..] : text;
    }

    /// <summary>A change, with its sign.</summary>
    public string Signed(double? value) => Of(value) is { Length: > 0 } text && value > 0 && !IsZero(text) ? $"+{text}" : Of(value);

    public string Range(double? low, double? high) => Of(low) is { Length: > 0 } from && Of(high) is { Length: > 0 } to ? $"{from} to {to}" : "";

    public bool ShowsAsZero(double value) => IsZero(Of(value));

    private static bool IsZero(string text) => !text.AsSpan().ContainsAnyInRange('1', '9');
}
