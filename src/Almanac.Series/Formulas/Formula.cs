namespace Almanac.Series.Formulas;

/// <summary>A name, or an expression such as <c>100 * dlog(gdp)</c>. Two formulas are equal if their texts are.</summary>
public sealed class Formula : IEquatable<Formula>
{
    internal Formula(Expression root)
        : this(root.Spell(), root)
    {
    }

    private Formula(string text, Expression root) => (Text, Root) = (text, root);

    /// <summary>The formula as written.</summary>
    public string Text { get; }

    internal Expression Root { get; }

    /// <summary>The name of its values in output tables: the one series that it reads, or else its text.</summary>
    internal string Name => Root.References().Distinct().ToList() is [{ Name: { } name }] ? name : Text;

    /// <summary>One formula for each series that this one stands for, with the name of its values.</summary>
    /// <param name="seriesOf">The series that <c>source.*</c> means.</param>
    /// <exception cref="InputException">Both sides of an operator stand for several series.</exception>
    internal IReadOnlyList<(string Name, Formula Formula)> Parts(Func<Reference, IEnumerable<string>> seriesOf)
    {
        IEnumerable<(string? Name, Expression Part)> Split(Expression expression)
        {
            switch (expression)
            {
                case Reference { Name: null } all:
                    return seriesOf(all).Order(StringComparer.Ordinal).Select(name => ((string?)name, (Expression)new Reference(all.Source, name)));
                case FunctionCall call:
                    return call.Arguments.SelectMany(Split).Select(one =>
                        (one.Name ?? (call.Arguments.Count > 1 ? new Formula(one.Part).Name : null), (Expression)(call with { Arguments = [one.Part] })));
                case Operation operation:
                    List<(string? Name, Expression Part)> lefts = [.. Split(operation.Left)], rights = [.. Split(operation.Right)];
                    return lefts.Count > 1 && rights.Count > 1
                        ? throw new InputException($"in '{Text}', both sides of '{operation.Operator}' stand for several series; write one entry for each")
                        : lefts.SelectMany(left => rights.Select(right => (left.Name ?? right.Name, (Expression)new Operation(operation.Operator, left.Part, right.Part))));
                default:
                    return [(null, expression)];
            }
        }

        return [.. Split(Root).Select(one => one.Name is null ? (Name, this) : (one.Name, new Formula(one.Part)))];
    }

    /// <summary>Reads a formula.</summary>
    /// <exception cref="FormatException">The message gives the place and the cure.</exception>
    public static Formula Parse(string text) => new(text.Trim(), FormulaParser.Parse(text.Trim()));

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
