namespace InventoryWorker.Files.Sources;

/// <summary>
/// Reads delimited text as spreadsheets do. A quote opens a cell only at its start, so an inch mark (1/2" pipe) is plain text.
/// Parsers that pair up every quote join two such rows into one without a word.
/// </summary>
internal sealed class DelimitedRows(TextFile file, char delimiter) : RowCursor(file.Name)
{
    private readonly StreamReader reader = file.Open();
    private char[] buffer = new char[32 * 1024];
    private char[] unquoted = [];
    private int position;
    private int length;
    private long nextLine = 1;

    public override void Dispose() => reader.Dispose();

    protected override bool ReadCells()
    {
        Line = nextLine;
        var end = Find(0, "\r\n\"");
        if (position == length)
        {
            return false;
        }

        if (CharAt(end) == '"')
        {
            end = SplitQuoted();
        }
        else
        {
            // Looking past the line's end may move the buffer, so it comes before the cells are cut.
            _ = CharAt(end + 1);
            SplitPlain(end);
        }

        end += CharAt(end) == '\r' && CharAt(end + 1) == '\n' ? 2 : 1;
        position = Math.Min(length, position + end);
        nextLine++;
        return true;
    }

    private void SplitPlain(int end)
    {
        Text = buffer;
        var (column, start) = (0, position);
        for (var i = position; i < position + end; i++)
        {
            if (buffer[i] == delimiter)
            {
                SetCell(column++, start, i);
                start = i + 1;
            }
        }

        SetCell(column, start, position + end);
    }

    /// <summary>Returns the row's length. Here and below, offsets count from the row's start, which stays in the buffer.</summary>
    private int SplitQuoted()
    {
        ReadOnlySpan<char> cellEnds = [delimiter, '\r', '\n'];
        var (offset, written) = (0, 0);
        for (var column = 0; ; column++, offset++)
        {
            var (start, lineAtStart) = (written, nextLine);
            while (CharAt(offset) == ' ')
            {
                offset++;
            }

            // ="007" is how an export makes Excel keep leading zeros.
            offset += CharAt(offset) == '=' && CharAt(offset + 1) == '"' ? 1 : 0;
            if (CharAt(offset) == '"')
            {
                offset = CopyQuoted(offset + 1, ref written);
            }

            var end = Find(offset, cellEnds);
            if (nextLine > lineAtStart && !buffer.AsSpan(position + offset, end - offset).IsWhiteSpace())
            {
                throw Refusal($"a quote opens here and runs into line {nextLine}. Close it, or remove it.");
            }

            Copy(offset, end, ref written);
            Text = unquoted;
            SetCell(column, start, written);
            offset = end;
            if (CharAt(offset) != delimiter)
            {
                return offset;
            }
        }
    }

    private int CopyQuoted(int offset, ref int written)
    {
        // Each turn consumes a character, and a row's length is bounded.
        while (true)
        {
            var stop = Find(offset, "\"\r\n");
            var (found, next) = (CharAt(stop), CharAt(stop + 1));
            if (found == '\0')
            {
                throw Refusal("a quote opens here and is never closed. Close it, or check that the file is complete.");
            }

            if (found == '"' && next != '"')
            {
                Copy(offset, stop, ref written);
                return stop + 1;
            }

            nextLine += found == '\n' || (found == '\r' && next != '\n') ? 1 : 0;
            Copy(offset, stop + 1, ref written);
            offset = stop + (found == '"' ? 2 : 1);
        }
    }

    private void Copy(int from, int to, ref int written)
    {
        if (unquoted.Length < buffer.Length)
        {
            Array.Resize(ref unquoted, buffer.Length);
        }

        buffer.AsSpan(position + from, to - from).CopyTo(unquoted.AsSpan(written));
        written += to - from;
    }

    /// <summary>NUL past the end of the file, which cannot hold one.</summary>
    private char CharAt(int offset) =>
        position + offset < length || (Fill() && position + offset < length) ? buffer[position + offset] : '\0';

    /// <summary>The next of three characters, or the end of the file.</summary>
    private int Find(int offset, ReadOnlySpan<char> three)
    {
        do
        {
            var found = buffer.AsSpan(position + offset, length - position - offset).IndexOfAny(three[0], three[1], three[2]);
            if (found >= 0)
            {
                return offset + found;
            }

            offset = length - position;
        }
        while (Fill());
        return offset;
    }

    private bool Fill()
    {
        if (length > 0 && length < buffer.Length)
        {
            return false;
        }

        buffer.AsSpan(position, length - position).CopyTo(buffer);
        (position, length) = (0, length - position);
        if (length == buffer.Length)
        {
            Array.Resize(ref buffer, length < FileLimits.RowCharacters ? length * 2 : throw RowTooLong());
        }

        var read = file.Read(reader, buffer.AsSpan(length));
        length += read;
        return read > 0;
    }
}
