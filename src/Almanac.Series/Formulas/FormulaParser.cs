using System.Globalization;
using Almanac.Series.Settings;

namespace Almanac.Series.Formulas;

/// <summary>Recursive descent, with the usual precedence: <c>^</c> binds tightest and to the right, then a sign, then products, then sums.</summary>
internal sealed class FormulaParser(string text)
{
    public const int MaxLength = 20_000;
    public const int MaxDepth = 100;
    public const int MaxOperations = 1000;
    public const int MaxLag = 10_000;

    private int position;
    private int depth;
    private int operations;

    public static Expression Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new FormatException($"the formula is longer than {MaxLength} characters; split it into variables");
        }

        var parser = new FormulaParser(text);
        var root = parser.Sum();
        return parser.Peek() is null
            ? root
            : throw parser.Unexpected();
    }

    private Expression Sum() => Chain(Product, '+', '-');

    private Expression Product() => Chain(Signed, '*', '/');

    private Expression Chain(Func<Expression> operand, char one, char other)
    {
        var left = operand();
        while (Peek() is { } symbol && (symbol == one || symbol == other))
        {
            position++;
            left = Apply(symbol, left, operand());
        }

        return left;
    }

    private Expression Signed()
    {
        if (++depth > MaxDepth)
        {
            throw Error($"nested more than {MaxDepth} deep; split it into variables");
        }

        Expression result;
        if (Take('-'))
        {
            var operand = Signed();
            result = operand is Constant constant ? new Constant(-constant.Value) : Apply('*', new Constant(-1), operand);
        }
        else if (Take('+'))
        {
            result = Signed();
        }
        else
        {
            result = Atom();
            result = Take('^') ? Apply('^', result, Signed()) : result;
        }

        depth--;
        return result;
    }

    private Operation Apply(char symbol, Expression left, Expression right) => ++operations <= MaxOperations
        ? new Operation(symbol, left, right)
        : throw Error($"more than {MaxOperations} operations; split it into variables");

    private Expression Atom()
    {
        if (Take('('))
        {
            var inner = Sum();
            return Take(')') ? inner : throw Unclosed("a ')' is missing");
        }

        if (Peek() is (>= '0' and <= '9') or '.')
        {
            return Number();
        }

        var name = Name();
        if (Take('.'))
        {
            return new Reference(name, Take('*') ? null : Name());
        }

        return Take('(') ? Call(name) : new Reference(null, name);
    }

    private Constant Number()
    {
        var start = position;
        while (position < text.Length && (char.IsAsciiLetterOrDigit(text[position]) || text[position] is '.' or '_'
            || (text[position] is '+' or '-' && text[position - 1] is 'e' or 'E')))
        {
            position++;
        }

        var written = text[start..position];
        return double.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new Constant(value)
            : throw Error($"'{written}' is not a number; if it is a name, put backticks round it", start);
    }

    private string Name()
    {
        if (Take('`'))
        {
            var close = text.IndexOf('`', position);
            var quoted = close > position ? text[position..close] : throw Error("a name and a closing backtick are expected");
            position = close + 1;
            return quoted;
        }

        var start = position;
        while (position < text.Length && (char.IsLetterOrDigit(text[position]) || text[position] == '_'))
        {
            position++;
        }

        return position > start ? text[start..position] : throw Error(
            Peek() is '"' or '\'' or '[' ? "a name with odd characters goes in backticks, like `Net Sales`" : "a name, a number or '(' is expected");
    }

    private FunctionCall Call(string function)
    {
        if (!Functions.All.TryGetValue(function, out var definition))
        {
            var advice = Peek() is '-' ? $"a lag is written lag({function}, 1)" : function is "ln" or "LN" ? "log is the natural logarithm"
                : Spelling.Suggest(function, Functions.All.Keys);
            throw new FormatException($"no function '{function}'; {advice}");
        }

        List<Expression> arguments = [Sum()];
        while (Take(','))
        {
            arguments.Add(Sum());
        }

        if (!Take(')'))
        {
            throw Unclosed($"the ')' that closes '{function}(' is missing");
        }

        var count = 1;
        if (arguments is [_, .., Constant { Value: var periods }])
        {
            count = !definition.TakesCount ? throw Error($"'{function}' takes no number of periods; remove it")
                : periods is >= 0 and <= MaxLag && double.IsInteger(periods) ? (int)periods
                : throw Error($"the periods in '{function}' must be a whole number from 0 to {MaxLag}");
            arguments.RemoveAt(arguments.Count - 1);
        }

        return new FunctionCall(function, arguments, count);
    }

    private char? Peek()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        return position < text.Length ? text[position] : null;
    }

    private bool Take(char symbol)
    {
        var found = Peek() == symbol;
        position += found ? 1 : 0;
        return found;
    }

    private FormatException Unclosed(string message) => Peek() is null ? Error(message) : Unexpected();

    private FormatException Unexpected() =>
        Error($"unexpected '{Peek()}'; put an operator here, or backticks round a name with spaces or odd characters, like \"`Net Sales`\"");

    private FormatException Error(string message, int? place = null) =>
        new($"in the formula '{(text.Length > 80 ? text[..77] + "..." : text)}' at character {(place ?? position) + 1}: {message}");
}
