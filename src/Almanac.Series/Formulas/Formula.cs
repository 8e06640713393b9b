namespace Almanac.Series.Formulas;

/// <summary>A name, or an expression such as <c>100 * dlog(gdp)</c>. Two formulas are equal if their texts are.</summary>
public sealed class Formula : IEquatable<Formula>
{
    private Formula(string text) => (Text, Root) = (text, FormulaParser.Parse(text));

    /// <summary>The formula as written.</summary>
    public string Text { get; }

    internal Expression Root { get; }

    /// <summary>The name of its values in output tables: the one series that it reads, or else its text.</summary>
    internal string Name => Root.References().Distinct().ToList() is [{ Name: { } name }] ? name : Text;

    /// <summary>Reads a formula.</summary>
    /// <exception cref="FormatException">The message gives the place and the cure.</exception>
    public static Formula Parse(string text) => new(text.Trim());

    /// <inheritdoc cref="Parse" />
    public static implicit operator Formula(string text) => Parse(text);

    /// <inheritdoc />
    public bool Equals(Formula? other) => Text == other?.Text;

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as Formula);

    /// <inheritdoc />
    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The text.</summary>
    public override string ToString() => Text;
}
