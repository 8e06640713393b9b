using Almanac.Series;

namespace Almanac.Data.Text;

/// <summary>The names of months and quarters in English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
internal static class CalendarWords
{
    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "maerz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "maio", "mei"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "aout", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro"],
    ];

    /// <summary>The month that a lower-case word names or shortens to three letters or more, or 0.</summary>
    public static int Month(string word) => word.Length < 3 || word == "jui"
        ? 0
        : Array.FindIndex(Months, names => Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal))) + 1;

    /// <summary>The quarter that a lower-case Roman numeral stands for, or 0.</summary>
    public static int RomanQuarter(string word) => word switch { "i" => 1, "ii" => 2, "iii" => 3, "iv" => 4, _ => 0 };

    /// <summary>The kind of period that a lower-case word or letter announces, as the Q in 2019Q4 does.</summary>
    public static Frequency? Kind(string word) => word switch
    {
        "q" or "qtr" or "quarter" or "quartal" or "t" or "trim" or "trimestre" or "k" or "kwartaal" or "kvartal" => Frequency.Quarterly,
        "m" or "mm" or "mon" or "month" or "monat" or "mois" or "mes" or "mese" or "maand" => Frequency.Monthly,
        "w" or "wk" or "week" or "woche" or "semaine" => Frequency.Weekly,
        _ => null,
    };

    /// <summary>Whether a lower-case word adds nothing to a date: a weekday, an ordinal ending, a filler.</summary>
    public static bool IsFiller(string word) => word is "st" or "nd" or "rd" or "th" or "er" or "º" or "de" or "of" or "年" or "月" or "日" or "년" or "월" or "일"
        or "monday" or "tuesday" or "wednesday" or "thursday" or "friday" or "saturday" or "sunday" or "tue" or "wed" or "thu" or "fri" or "sat" or "sun";
}
