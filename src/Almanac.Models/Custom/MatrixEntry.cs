using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Custom;

/// <summary>A number, or a formula of named parameters such as <c>rho * cos(lambda)</c>.</summary>
public sealed record MatrixEntry
{
    private readonly double number;

    // Text and not a Formula, whose names would be taken for series.
    private readonly string? text;

    private MatrixEntry(double number, string? text) => (this.number, this.text) = (number, text);

    /// <summary>A fixed number.</summary>
    [Form]
    public static MatrixEntry Fixed(double number) => new(number, null);

    /// <summary>A formula of the model's parameters.</summary>
    [Form]
    public static MatrixEntry Of(string formula) => new(0, formula);

    /// <exception cref="FormatException">The formula is malformed.</exception>
    internal Expression Parse() => text is null ? new Constant(number) : FormulaParser.Parse(text);

    /// <summary>The entry as written.</summary>
    public override string ToString() => text ?? $"{number}";
}
