namespace Almanac.Data.Settings;

/// <summary>How a file is laid out.</summary>
internal enum SourceFormat
{
    /// <summary>Any plain table; no publisher's conventions are looked for.</summary>
    Table,

    /// <summary>Periods down the side and a column a series.</summary>
    Wide,

    /// <summary>A row an observation, with a column that names its series.</summary>
    Long,

    /// <summary>Periods across the top and a row a series.</summary>
    Across,

    /// <summary>Periods on one side and the dates of vintages on the other.</summary>
    Triangle,

    /// <summary>FRED-MD or FRED-QD, with transformation codes under the header.</summary>
    FredMd,

    /// <summary>The Philadelphia Fed's real-time matrix, with columns like ROUTPUT65Q4.</summary>
    PhiladelphiaFed,

    /// <summary>ALFRED, with columns like GDPC1_19911204 or with realtime_start and realtime_end.</summary>
    Alfred,

    /// <summary>SDMX-CSV, version 1 or 2.</summary>
    Sdmx,

    /// <summary>A World Bank download, with years across the top.</summary>
    WorldBank,
}

/// <summary>What stands between a number's whole part and its fraction.</summary>
internal enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>The order of day and month in a date.</summary>
internal enum DateOrder
{
    /// <summary>01/02/2019 is 1 February.</summary>
    DayFirst,

    /// <summary>01/02/2019 is 2 January.</summary>
    MonthFirst,
}

/// <summary>What the rows of one vintage hold.</summary>
internal enum VintageRows
{
    /// <summary>The whole series; a period that is left out is withdrawn.</summary>
    Complete,

    /// <summary>Only what is new or revised; a period that is left out keeps its value.</summary>
    Changes,
}

/// <summary>How the weeks or days of a month make its value.</summary>
internal enum MonthlyValue
{
    /// <summary>Their mean.</summary>
    Average,

    /// <summary>Their sum.</summary>
    Sum,

    /// <summary>The last of them.</summary>
    Last,
}

/// <summary>Which of two different values for one observation counts.</summary>
internal enum Duplicates
{
    /// <summary>The one higher up in the table.</summary>
    First,

    /// <summary>The one further down.</summary>
    Last,
}
