using Almanac.Numerics.Polynomials;
using Almanac.Series.Formulas;

namespace Almanac.Models.Exogenous;

/// <summary>
/// Reads formulas as linear forms, so that <c>x</c>, <c>lag(x, 1)</c> and <c>diff(x)</c> are known to be one variable. A part that is not
/// linear, such as <c>log(x)</c>, is a variable of its own, and so is any part that was <paramref name="declared"/> as one.
/// </summary>
internal sealed class LinearReader(IEnumerable<Formula> declared)
{
    private readonly HashSet<string> whole = [.. declared.Select(Key)];

    /// <summary>One spelling for formulas that differ only in spaces and brackets. It parses back to the same formula.</summary>
    public static string Key(Formula formula) => Write(formula.Root, nested: false);

    public LinearForm Read(Formula formula) => Read(formula.Root);

    private LinearForm Read(Expression expression)
    {
        var key = Write(expression, nested: false);
        return Arithmetic.Number(expression) is { } number ? LinearForm.Of(number) : whole.Contains(key) ? LinearForm.Of(key) : expression switch
        {
            Operation { Operator: '+' } sum => Read(sum.Left) + Read(sum.Right),
            Operation { Operator: '-' } gap => Read(gap.Left) - Read(gap.Right),
            Operation { Operator: '*' } product when Arithmetic.Number(product.Left) is { } scale => scale * Read(product.Right),
            Operation { Operator: '*' } product when Arithmetic.Number(product.Right) is { } scale => scale * Read(product.Left),
            Operation { Operator: '/' } ratio when Arithmetic.Number(ratio.Right) is { } divisor and not 0 => 1 / divisor * Read(ratio.Left),
            FunctionCall { Function: "lag", Arguments: [var argument] } call => LagPolynomial.Term(1, call.Count) * Read(argument),
            FunctionCall { Function: "diff", Arguments: [var argument] } call => LagPolynomial.Differences(1, call.Count) * Read(argument),
            FunctionCall { Function: "dlog", Arguments: [_] } call when whole.Contains(Write(call with { Function = "log" }, nested: false)) =>
                LagPolynomial.Differences(1, call.Count) * Read(call with { Function = "log" }),
            FunctionCall { Function: "moving_average", Arguments: [var argument] } call =>
                new LagPolynomial([.. Enumerable.Repeat(1.0 / call.Count, call.Count)]) * Read(argument),
            _ => LinearForm.Of(key),
        };
    }

    private static string Write(Expression expression, bool nested) => expression switch
    {
        Reference reference => (reference.Source is null ? "" : $"{Quote(reference.Source)}.") + (reference.Name is null ? "*" : Quote(reference.Name)),
        Operation operation when nested => $"({Write(operation, nested: false)})",
        Operation operation => $"{Write(operation.Left, nested: true)} {operation.Operator} {Write(operation.Right, nested: true)}",
        FunctionCall call => $"{call.Function}({string.Join(", ", call.Arguments.Select(argument => Write(argument, nested: false)))}"
            + (call.Count != 1 && Functions.All[call.Function].TakesCount ? $", {call.Count})" : ")"),
        _ => ((Constant)expression).Value is var value && value < 0 && nested ? $"({value:R})" : $"{value:R}",
    };

    private static string Quote(string name) =>
        !char.IsDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"`{name}`";
}
