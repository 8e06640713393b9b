using System.Security.Cryptography;
using System.Text;

namespace Almanac.Reports.Page;

/// <summary>The page's skeleton, styles and scripts, which the assembly carries.</summary>
internal static class Template
{
    /// <summary>Writes the page with each <c>{{name}}</c> in the skeleton replaced by that part's HTML.</summary>
    public static void Write(TextWriter output, Dictionary<string, string> parts)
    {
        var (style, script) = (Asset("layout.css") + Asset("charts.css"), Asset("selectors.js") + Asset("hover.js"));

        // The browser then refuses every request, and every script and style but these.
        var policy = $"default-src 'none'; img-src data:; style-src '{Hash(style)}'; script-src '{Hash(script)}'; base-uri 'none'; form-action 'none'";
        var all = new Dictionary<string, string>(parts) { ["style"] = style, ["script"] = script, ["policy"] = policy };
        foreach (var (index, piece) in Asset("page.html").Split(["{{", "}}"], StringSplitOptions.None).Index())
        {
            output.Write(index % 2 == 0 ? piece : all[piece]);
        }
    }

    private static string Hash(string text) => $"sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}";

    // Browsers hash a script after they have made its line endings uniform.
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
