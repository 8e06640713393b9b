using Almanac.Series.Vintages;

namespace Almanac.Series.Formulas;

/// <summary>Finds the data that a formula turns into missing values, such as a negative value under a log.</summary>
internal static class UndefinedValues
{
    /// <summary>A sentence for each operation that loses values. It does not look inside the variables that the formula names.</summary>
    /// <param name="snapshot">The data.</param>
    /// <param name="expression">A formula for one series.</param>
    /// <param name="inside">The variable whose formula it is, if any.</param>
    /// <param name="matters">Which periods to look at.</param>
    public static IEnumerable<string> In(Snapshot snapshot, Expression expression, string? inside, Func<Period, bool> matters)
    {
        IReadOnlyList<Expression> operands = expression switch { FunctionCall call => call.Arguments, Operation both => [both.Left, both.Right], _ => [] };
        var found = operands.SelectMany(operand => In(snapshot, operand, inside, matters));
        if (DomainOf(expression) is not var (operation, fault, isOutside, cure) || Arithmetic.Number(operands[^1]) is not null)
        {
            return found;
        }

        var panel = snapshot.Evaluate(operands[^1], inside);
        var outside = panel.Units.SelectMany(unit => panel[unit].Observations().Select(one => (Unit: unit, one.Period, one.Value)))
            .Where(one => isOutside(one.Value) && matters(one.Period)).OrderByDescending(one => one.Period).ToList();
        return outside is not [var newest, ..] ? found : found.Append(
            $"'{operands[^1].Spell()}' is {fault} in {newest.Period}{(newest.Unit == Panel.NoUnit ? "" : $" for {newest.Unit}")}"
            + $"{(outside.Count > 1 ? $" and in {outside.Count - 1} more cases" : "")}, so {operation} gives missing values there; {cure}");
    }

    private static (string Operation, string Fault, Func<double, bool> IsOutside, string Cure)? DomainOf(Expression expression) => expression switch
    {
        FunctionCall { Function: "log" or "dlog" } call =>
            (call.Function, "zero or negative", value => value <= 0, "correct the data, or model the level or its diff()"),
        FunctionCall { Function: "pct" or "annualized" } call => (call.Function, "zero", value => value == 0, "correct the data, or use diff()"),
        FunctionCall { Function: "sqrt" } => ("sqrt", "negative", value => value < 0, "correct the data or the formula"),
        Operation { Operator: '/' } => ("dividing by it", "zero", value => value == 0, "correct the data or the formula"),
        _ => null,
    };
}
