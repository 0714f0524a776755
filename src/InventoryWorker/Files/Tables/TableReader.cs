using InventoryWorker.Files.Sources;
using InventoryWorker.Files.Values;

namespace InventoryWorker.Files.Tables;

/// <summary>The second reading of a table, which turns its rows into events.</summary>
internal static class TableReader
{
    private const int RowsBetweenReports = 8192;

    public static void Read(Table table, EventSink sink, Statements statements)
    {
        var demand = table.Main.Kind == TableKind.Demand ? new DemandRows(table, sink) : null;
        var others = table.Parts.Where(part => part.Kind != TableKind.Demand).ToArray();

        // In a sheet, cells cannot slip sideways, and what stands beside the table is somebody's note.
        var width = table.Delimiter is null ? int.MaxValue : table.Header.Headers.Count;
        var (rows, remarks, firstRemark) = (0L, 0L, (Example?)null);
        sink.StartTable();
        using var row = table.Open();
        while (row.Read())
        {
            var role = table.RoleOf(row);
            if (role == RowRole.Remark)
            {
                remarks++;
                firstRemark ??= new Example(row.Line, string.Join(' ', row.ToArray()).Trim());
            }
            else if (role == RowRole.Data && row.Count > width)
            {
                sink.Report.BadRow(table.Name, row.Line, $"#{row.Count}",
                    $"{Example.Quote(row[row.Count - 1])} lies beyond the last heading: "
                    + "put quotes round a value that holds the delimiter.");
            }
            else if (role == RowRole.Data && demand?.Read(row) != false && others.Length > 0)
            {
                ReadParts(table, others, row, sink, statements);
            }

            if (++rows % RowsBetweenReports == 0)
            {
                sink.Report.Progress?.Invoke(table.Name, (double)row.Line / table.LastDataLine);
            }
        }

        if (remarks > 0)
        {
            sink.Report.Note(
                $"{table.Name}: left out as a total or a remark: {firstRemark}{(remarks > 1 ? $" and {remarks - 1} more" : "")}.");
        }
    }

    private static void ReadParts(Table table, TablePart[] parts, RowCursor row, EventSink sink, Statements statements)
    {
        var read = new List<RowValues>(parts.Length);
        foreach (var part in parts)
        {
            if (RowValues.Read(table, part, part.Columns, row, sink.Report) is not { } values)
            {
                return;
            }

            read.Add(values);
        }

        if (table.Main.Kind != TableKind.Events)
        {
            read.ForEach(statements.Add);
        }
        else if (sink.Validate(read[0]) is { } timed)
        {
            sink.AddRow(timed, table.Name, row.Line);
        }
    }
}
