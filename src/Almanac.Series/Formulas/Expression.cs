namespace Almanac.Series.Formulas;

/// <summary>A node of a parsed formula.</summary>
internal abstract record Expression
{
    /// <summary>Every name in this expression, left to right.</summary>
    public IEnumerable<Reference> References() => this switch
    {
        Reference reference => [reference],
        Operation operation => operation.Left.References().Concat(operation.Right.References()),
        FunctionCall call => call.Arguments.SelectMany(argument => argument.References()),
        _ => [],
    };

    /// <summary>A text that parses back to this expression, whatever spaces and parentheses it was written with.</summary>
    public string Spell() => this switch
    {
        Constant constant => constant.Value < 0 ? $"({constant.Value:R})" : $"{constant.Value:R}",
        Reference reference => (reference.Source is null ? "" : $"{Quote(reference.Source)}.") + (reference.Name is null ? "*" : Quote(reference.Name)),
        Operation operation => $"{Operand(operation.Left)} {operation.Operator} {Operand(operation.Right)}",
        FunctionCall call => $"{call.Function}({string.Join(", ", call.Arguments.Select(argument => argument.Spell()))}{(call.Count == 1 ? "" : $", {call.Count}")})",
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    /// <summary>A name as a formula must write it: in backticks if it is odd.</summary>
    public static string Quote(string name) =>
        name.Length > 0 && !char.IsDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"`{name}`";

    private static string Operand(Expression operand) => operand is Operation ? $"({operand.Spell()})" : operand.Spell();
}

internal sealed record Constant(double Value) : Expression;

/// <summary>A variable or a series; with a null name, all the series of a source.</summary>
internal sealed record Reference(string? Source, string? Name) : Expression
{
    public override string ToString() => Source is null ? Name! : $"{Source}.{Name ?? "*"}";
}

/// <summary>One of <c>+ - * / ^</c>. A minus sign in front is a product with −1.</summary>
internal sealed record Operation(char Operator, Expression Left, Expression Right) : Expression;

/// <summary>A function of one series, or of each of several. <paramref name="Count"/> is its number of periods, 1 if not written.</summary>
internal sealed record FunctionCall(string Function, IReadOnlyList<Expression> Arguments, int Count) : Expression;
