using System.Buffers;
using InventoryWorker.Files.Sources;

namespace InventoryWorker.Files.Tables;

/// <summary>What a row below the header is.</summary>
internal enum RowRole
{
    Data,

    /// <summary>Empty, a rule, or the header again.</summary>
    Layout,

    /// <summary>A total or a remark. The user is told that it was left out.</summary>
    Remark,
}

/// <summary>A file or sheet whose header has been found and understood.</summary>
internal sealed class Table
{
    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=_+*`~ ");

    private static readonly string[] TotalWords =
        ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "totaal", "totale", "totalgeneral"];

    private readonly Func<RowCursor> open;
    private readonly int keyIndex;
    private readonly int dateIndex;

    public Table(TableSource source, RowReading reading, HeaderRow header, TableKind kind)
    {
        (Source, Delimiter, open, Header) = (source, reading.Delimiter, reading.Open, header);
        Parts = TableKinds.Parts(header, kind);
        Periods = kind == TableKind.Demand && TableKinds.IsWide(header)
            ? [.. header.Periods.Select(p => new Column(Fields.Quantity, p))]
            : [];
        keyIndex = (Main[Fields.Type] ?? Main[Fields.Sku] ?? Main[Fields.Supplier] ?? Main[Fields.Location])?.Index ?? 0;
        dateIndex = Main[Fields.Date]?.Index ?? -1;
    }

    public TableSource Source { get; }

    public string Name => Source.Name;

    /// <summary>Null in a workbook.</summary>
    public char? Delimiter { get; }

    public HeaderRow Header { get; }

    public List<TablePart> Parts { get; }

    public TablePart Main => Parts[0];

    /// <summary>The columns of a wide table, each one period's demand. Empty in any other.</summary>
    public Column[] Periods { get; }

    /// <summary>Reads the headings of <see cref="Periods"/>.</summary>
    public Column PeriodHeadings { get; } = new(Fields.Date, new Header(0, "the period headings"));

    /// <summary>Below this line there is only the table's foot.</summary>
    public long LastDataLine { get; set; } = long.MaxValue;

    public DemandCalendar Calendar { get; set; } = DemandCalendar.Daily;

    public IEnumerable<Column> Columns => Parts.SelectMany(part => part.Columns).Concat(Periods);

    /// <summary>Stands on the header, so that the next row is the first below it.</summary>
    public RowCursor Open()
    {
        var rows = open();
        while (rows.Line < Header.Line && rows.Read())
        {
            // Titles above the header.
        }

        return rows;
    }

    public bool HasKey(RowCursor row) => !row[keyIndex].IsEmpty && row.Count > 1;

    public RowRole RoleOf(RowCursor row)
    {
        var key = row[keyIndex];
        if (!key.IsEmpty && row[dateIndex] is [>= '0' and <= '9', ..])
        {
            return RowRole.Data;
        }

        var cells = row.ToArray();
        if (cells.All(cell => !cell.AsSpan().ContainsAnyExcept(RuleMarks))
            || cells.Select(cell => cell.Trim('"')).SequenceEqual(Header.Headers.Select(header => header.Text)))
        {
            return RowRole.Layout;
        }

        // An item may be called Total, but then its row has a date or its name goes on.
        var isUndated = row[dateIndex].IsEmpty || IsTotal(row[dateIndex].ToString());
        var isTotal = isUndated && (IsTotal(key.ToString()) || ((key.IsEmpty || dateIndex >= 0) && cells.Any(MentionsTotal)));
        var isFoot = row.Line > LastDataLine && isUndated && (key.IsEmpty || (cells.Length == 1 && key.Count(' ') >= 2));
        return isTotal || isFoot || cells is [['#', ' ', ..]] ? RowRole.Remark : RowRole.Data;
    }

    private static bool IsTotal(string text) => text.Length is > 2 and < 20 && TotalWords.Contains(Tables.Header.KeyOf(text));

    private static bool MentionsTotal(string text) => text.Split(' ') is var words && (IsTotal(words[0]) || IsTotal(words[^1]));
}
