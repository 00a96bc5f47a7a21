namespace EpiLib;

/// <summary>The order of day and month in dates such as 01/02/2020.</summary>
public enum DateOrder
{
    /// <summary>As the file's other dates show; an error if they do not.</summary>
    Auto,

    /// <summary>Day first.</summary>
    Dmy,

    /// <summary>Month first.</summary>
    Mdy,
}

/// <summary>What a file's counts are.</summary>
public enum CountKind
{
    /// <summary>As the column's name or its values show; an error if they do not.</summary>
    Auto,

    /// <summary>Running totals.</summary>
    Cumulative,

    /// <summary>The cases of each day or week.</summary>
    New,

    /// <summary>There are none: each row is one case.</summary>
    Rows,
}

/// <summary>What to do with several rows for one place and date.</summary>
public enum DuplicateRule
{
    /// <summary>Count them once if they agree; an error if not.</summary>
    Auto,

    /// <summary>Add them, as for age groups.</summary>
    Sum,

    /// <summary>Keep the last in the file, as for corrections.</summary>
    Last,
}

/// <summary>Overrides for the reader's guesses. Whatever is left empty is guessed, and the guess is reported.</summary>
public sealed record ReadOptions
{
    /// <summary>A place's name or code, in any case and with or without accents; <c>RS/Bom Jesus</c> where names repeat; <c>TOTAL</c> for all.</summary>
    public string Region { get; init; } = "";

    /// <summary>The column of counts.</summary>
    public string Column { get; init; } = "";

    /// <summary>The column of dates.</summary>
    public string DateColumn { get; init; } = "";

    /// <summary>The column of places.</summary>
    public string RegionColumn { get; init; } = "";

    /// <summary>Keeps only the rows where a column has a value: <c>sex=F</c>.</summary>
    public string Where { get; init; } = "";

    /// <summary>The order of day and month.</summary>
    public DateOrder Dates { get; init; }

    /// <summary>What the counts are.</summary>
    public CountKind Counts { get; init; }

    /// <summary>What to do with repeated dates.</summary>
    public DuplicateRule Duplicates { get; init; }

    /// <summary>The decimal mark, a point or a comma. The other then marks thousands.</summary>
    public string DecimalMark { get; init; } = "";

    /// <summary>The character between cells, or <c>tab</c>.</summary>
    public string Separator { get; init; } = "";

    /// <summary>The text's encoding, such as <c>windows-1251</c>.</summary>
    public string Encoding { get; init; } = "";

    /// <summary>The sheet of a workbook, or the file in a zip archive.</summary>
    public string Sheet { get; init; } = "";
}
