using System.IO.Compression;
using System.Xml;

namespace Almanac.Data.Cells;

/// <summary>
/// Finds formulas whose results an xlsx file does not hold. A script that writes a workbook leaves them to the spreadsheet program,
/// and the workbook reader then sees empty cells, or zeros.
/// </summary>
internal static class UnsavedFormulas
{
    /// <summary>The first such cell, like B98, or null.</summary>
    public static string? First(ZipArchive workbook) => workbook.GetEntry("xl/workbook.xml") is { } index && AwaitsCalculation(index)
        ? workbook.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal) && entry.Name.EndsWith(".xml", StringComparison.Ordinal))
            .Select(FirstIn).FirstOrDefault(cell => cell is not null)
        : null;

    private static bool AwaitsCalculation(ZipArchiveEntry index)
    {
        using var xml = Open(index);
        return xml.ReadToFollowing("calcPr") && xml.GetAttribute("fullCalcOnLoad") is "1" or "true";
    }

    private static string? FirstIn(ZipArchiveEntry sheet)
    {
        using var xml = Open(sheet);
        var (cell, isFormula) = ((string?)null, false);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    cell = xml.GetAttribute("r");
                    break;
                case (XmlNodeType.Element, "f"):
                    isFormula = true;
                    break;
                case (XmlNodeType.Element, "v") when isFormula && !xml.IsEmptyElement:
                    isFormula = xml.Read() && xml.Value is "" or "0";
                    break;
                case (XmlNodeType.EndElement, "c") when isFormula:
                    return cell;
            }
        }

        return null;
    }

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
}
