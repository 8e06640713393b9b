namespace Almanac.Series.Formulas;

/// <summary>The operators of formulas, on numbers and panels.</summary>
internal static class Arithmetic
{
    public static double Apply(char symbol, double left, double right) => symbol switch
    {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' => left / right,
        _ => double.IsNaN(left) || double.IsNaN(right) ? double.NaN : Math.Pow(left, right),
    };

    public static Panel Apply(Panel panel, Func<double, double> change) =>
        panel.Map(series => new(series.Start, Array.ConvertAll(series.Values.ToArray(), change.Invoke)));

    /// <summary>Unit by unit and period by period; a common series goes with every unit.</summary>
    public static Panel Apply(char symbol, Panel left, Panel right)
    {
        if (left.IsEmpty || right.IsEmpty)
        {
            return Panel.Empty;
        }

        if (left.Frequency != right.Frequency)
        {
            throw Mismatch(symbol, left.Frequency, right.Frequency);
        }

        return new Panel(left.Frequency, (left.IsCommon ? right : left).Units.Select(unit =>
        {
            TimeSeries first = left[unit], second = right[unit];
            var values = first.Values.ToArray();
            for (var offset = 0; offset < values.Length; offset++)
            {
                values[offset] = Apply(symbol, values[offset], second[first.Start + offset]);
            }

            return KeyValuePair.Create(unit, new TimeSeries(first.Start, values));
        }));
    }

    public static InputException Mismatch(char symbol, Frequency left, Frequency right) =>
        new($"'{symbol}' joins {left.Word()} and {right.Word()} series; use series of one frequency, and let a model relate the two");

    /// <summary>The value of an expression that reads no data, or null. Bare names among <paramref name="named"/> count as numbers.</summary>
    public static double? Number(Expression expression, IReadOnlyDictionary<string, double>? named = null) => expression switch
    {
        Constant constant => constant.Value,
        Reference { Source: null, Name: { } name } when named is not null && named.TryGetValue(name, out var value) => value,
        Operation operation when Number(operation.Right, named) is { } right && Number(operation.Left, named) is { } left =>
            Apply(operation.Operator, left, right),
        FunctionCall { Arguments: [var argument] } call when Functions.All[call.Function].OnNumber is { } apply && Number(argument, named) is { } value =>
            apply(value),
        _ => null,
    };
}
