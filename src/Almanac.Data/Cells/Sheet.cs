using Almanac.Series;

namespace Almanac.Data.Cells;

/// <summary>
/// The trimmed cells of a text file, worksheet or Parquet table, without its blank rows. All cells share one buffer, so a large
/// file costs no string a cell. Typed numbers are kept in their round-trip spelling and typed dates as yyyy-MM-dd.
/// </summary>
internal sealed class Sheet(string file, string? name = null, int capacity = 1024)
{
    private readonly List<int> cellStarts = [0];
    private readonly List<bool> typed = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];
    private char[] text = new char[capacity];
    private int pendingBlanks;

    public string File => file;

    /// <summary>The worksheet's name, or null outside a workbook.</summary>
    public string? Name => name;

    public int Rows => lines.Count;

    public int Columns { get; private set; }

    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether the last row stops short, as in a file whose copying was interrupted.</summary>
    public bool EndsAbruptly { get; set; }

    /// <summary>What had to be assumed to read the cells.</summary>
    public string? Assumption { get; init; }

    public string Title => name is null ? file : $"{file}, sheet '{name}'";

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var cell = rowStarts[row] + column;
            return cell < rowStarts[row + 1] ? text.AsSpan(cellStarts[cell], cellStarts[cell + 1] - cellStarts[cell]) : [];
        }
    }

    public string Text(int row, int column) => this[row, column].ToString();

    /// <summary>Whether the file stores the cell as a number, so that no decimal convention applies.</summary>
    public bool IsTypedNumber(int row, int column) => column < Width(row) && typed[rowStarts[row] + column];

    /// <summary>The number of cells up to the row's last filled one.</summary>
    public int Width(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>The row's line or row number as an editor shows it.</summary>
    public int Line(int row) => lines[row];

    public string LineName(int row) => $"{(Separator is null ? "row" : "line")} {lines[row]}";

    public InputException Problem(int row, string message) => new($"{Title}, {LineName(row)}: {message}");

    public InputException Problem(string message) => new($"{Title}: {message}");

    public void Add(ReadOnlySpan<char> cell) => Append(cell.Trim().Trim("\uFEFF\u200B\u001A\0"), isNumber: false);

    public void Add(double number)
    {
        Span<char> spelling = stackalloc char[32];
        number.TryFormat(spelling, out var length);
        Append(spelling[..length], isNumber: true);
    }

    /// <summary>Adds a value of whatever type a workbook or Parquet file holds.</summary>
    public void AddValue(object? value)
    {
        switch (value)
        {
            case double or float or decimal or int or long or short or byte or sbyte or uint or ulong or ushort:
                Add(Convert.ToDouble(value));
                break;
            case DateTime moment:
                Add(DateOnly.FromDateTime(moment).ToString("O"));
                break;
            case DateOnly day:
                Add(day.ToString("O"));
                break;
            default:
                Add(value?.ToString());
                break;
        }
    }

    public void EndRow(int line)
    {
        Limits.Require(line, Limits.Rows, "rows", file);
        Limits.Require(typed.Count, Limits.Cells, "cells", file);
        pendingBlanks = 0;
        if (typed.Count > rowStarts[^1])
        {
            Columns = Math.Max(Columns, typed.Count - rowStarts[^1]);
            rowStarts.Add(typed.Count);
            lines.Add(line);
        }
    }

    private void Append(ReadOnlySpan<char> cell, bool isNumber)
    {
        if (cell.IsEmpty)
        {
            pendingBlanks++;
            return;
        }

        var end = cellStarts[^1];
        Limits.Require(typed.Count - rowStarts[^1] + pendingBlanks + 1, Limits.Columns, "columns", file);
        for (; pendingBlanks > 0; pendingBlanks--)
        {
            cellStarts.Add(end);
            typed.Add(false);
        }

        if (end + cell.Length > text.Length)
        {
            Limits.RequireBytes((long)end + cell.Length, Limits.UnpackedBytes, "when unpacked", file);
            Array.Resize(ref text, (int)Math.Min(Limits.UnpackedBytes, Math.Max(2L * text.Length, end + cell.Length)));
        }

        cell.CopyTo(text.AsSpan(end));
        cellStarts.Add(end + cell.Length);
        typed.Add(isNumber);
    }
}
