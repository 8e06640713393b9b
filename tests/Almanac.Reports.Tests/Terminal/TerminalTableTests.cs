namespace Almanac.Reports.Tests.Terminal;

public sealed class TerminalTableTests
{
    [Fact]
    public void Numbers_align_right_and_text_left()
    {
        var lines = Lines(false, 80, ["ar", "-0.5"], ["factor", "12.25"]);

        Assert.Contains("| ar     |  -0.5 |", lines);
        Assert.Contains("| factor | 12.25 |", lines);
    }

    [Fact]
    public void Text_is_neither_markup_nor_an_escape_code()
    {
        var text = string.Join('\n', Lines(false, 80, ["[red]x[/]\e[2J\u202E\rend", "1"]));

        Assert.Contains("[red]x[/]\uFFFD[2J\uFFFD end", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void Long_text_wraps_to_the_width_and_none_is_lost()
    {
        var lines = Lines(false, 40, [string.Join(' ', Enumerable.Repeat("word", 30)), "1"]);

        Assert.All(lines, line => Assert.InRange(line.Length, 0, 40));
        Assert.Equal(30, lines.Sum(line => line.AsSpan().Count("word")));
    }

    [Fact]
    public void A_narrow_terminal_wraps_names_but_never_figures() => Assert.Contains(
        Lines(false, 40, ["a model with a very long label", "-1,234,567.25 to 7,654,321.5"]),
        line => line.Contains("-1,234,567.25 to 7,654,321.5", StringComparison.Ordinal));

    [Fact]
    public void Only_a_styled_table_has_escape_codes() =>
        Assert.Contains(Lines(true, 80, ["ar", "1"]), line => line.Contains("\e[1m", StringComparison.Ordinal));

    private static string[] Lines(bool styled, int width, params string[][] rows)
    {
        using var output = new StringWriter();
        TerminalTable.Write(output, styled, width, "Scores", ["model", "rmse"], rows);
        return output.ToString().Split(Environment.NewLine);
    }
}
