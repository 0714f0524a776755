using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Ledger;

// The stored form.
internal sealed partial class StockLedger
{
    private const byte FormatVersion = 1;

    /// <summary>No bytes give a new ledger.</summary>
    public static StockLedger FromBytes(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return new StockLedger();
        }

        using var reader = new BinaryReader(new MemoryStream(bytes.ToArray()));
        if (reader.ReadByte() != FormatVersion)
        {
            throw new InvalidDataException(
                $"A stock ledger has format {bytes[0]}; this version reads {FormatVersion}. Upgrade the worker.");
        }

        var ledger = new StockLedger
        {
            _state = StockState.Read(reader),
            _latestAt = reader.Read7BitEncodedInt64(),
            _latestDirections = (Directions)reader.ReadByte(),
            _safeSince = reader.Read7BitEncodedInt64(),
            _lowest = reader.ReadDecimal(),
            _earliestRefusedAt = reader.Read7BitEncodedInt64(),
        };
        for (int left = reader.ReadByte(); left > 0; left--)
        {
            ledger._checkpoints.Add((reader.Read7BitEncodedInt64(), StockState.Read(reader)));
        }

        for (var left = ledger._state.EndedStockOuts; left > 0; left--)
        {
            var first = DateOnly.FromDayNumber(reader.Read7BitEncodedInt());
            ledger._endedStockOuts.Add(new DayRange(first, first.AddDays(reader.Read7BitEncodedInt())));
        }

        return ledger;
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(FormatVersion);
        _state.Write(writer);
        writer.Write7BitEncodedInt64(_latestAt);
        writer.Write((byte)_latestDirections);
        writer.Write7BitEncodedInt64(_safeSince);
        writer.Write(_lowest);
        writer.Write7BitEncodedInt64(_earliestRefusedAt);
        writer.Write((byte)_checkpoints.Count);
        foreach (var (at, before) in _checkpoints)
        {
            writer.Write7BitEncodedInt64(at);
            before.Write(writer);
        }

        foreach (var (first, last) in _endedStockOuts)
        {
            writer.Write7BitEncodedInt(first.DayNumber);
            writer.Write7BitEncodedInt(last.DayNumber - first.DayNumber);
        }

        return stream.ToArray();
    }
}
