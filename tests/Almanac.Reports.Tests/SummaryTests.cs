using System.Net;
using System.Text.RegularExpressions;
using Almanac.Series.Vintages;
using Almanac.Testing;
using CsCheck;
using Markdig;

namespace Almanac.Reports.Tests;

public sealed partial class SummaryTests
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().Build();

    [Fact]
    public void The_summary_has_the_answers_and_tables_that_render()
    {
        var html = Markdown.ToHtml(
            Summary.Markdown(SampleRun.Report().WithBacktest(40, Information.Real, 0.01) with { Warnings = ["The source is stale."] }), GitHub);

        Assert.Contains("<strong>What is the forecast?</strong> GDP growth is forecast at 2.50% a year in 2016Q3", html, StringComparison.Ordinal);
        Assert.Equal(3, html.AsSpan().Count("<table>"));
        Assert.Contains(">0.86 to 4.14</td>", html, StringComparison.Ordinal);
        Assert.Contains("<li>The source is stale.</li>", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_text_renders_as_itself()
    {
        string[] pieces =
        [
            "*", "**", "_", "__", "`", "~~", "[", "](", ")", "![", "<b>", "&amp;", "|", "#", "- ", "+ ", "1. ", "2) ", "> ", "---", "\\", "$", " ", "a", "7",
            "http://a.example", "www.a.example",
        ];
        Gen.Int[0, pieces.Length - 1].Select(index => pieces[index]).Array[1, 6].Select(parts => string.Concat(parts).Trim())
            .Where(text => text.Length > 0).ForAll(2000, text =>
        {
            var html = Markdown.ToHtml(Summary.Escaped(text), GitHub);

            Assert.Equal(["<p>", "</p>"], Tag().Matches(html).Select(tag => tag.Value));
            Assert.Equal(text, WebUtility.HtmlDecode(Tag().Replace(html, "")).Trim());
        });
    }

    [Fact]
    public void A_label_adds_no_element_anywhere_in_the_summary()
    {
        IEnumerable<string> Tags(string label) => Tag().Matches(Markdown.ToHtml(
            Summary.Markdown(
                SampleRun.Report(label).WithBacktest(40, Information.Real, 0.01) with { Pipeline = label, Description = label, Warnings = [label] }), GitHub))
            .Select(tag => tag.Value);

        Assert.Equal(Tags("plain"), Tags("- <img src=x> | [a](b)\n\n# *x*"));
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
