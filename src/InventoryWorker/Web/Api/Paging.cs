using System.Buffers.Text;
using System.ComponentModel;
using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Mvc;

namespace InventoryWorker.Web.Api;

/// <param name="Next">The cursor of the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>What every list takes. A cursor holds the last key sent, so rows that come or go never shift a page.</summary>
internal sealed record ListQuery(
    [FromQuery(Name = "location")][property: Description("Only this location.")] string? Location,
    [FromQuery(Name = "sku")][property: Description("Only what concerns this item.")] string? Sku,
    [FromQuery(Name = "cursor")][property: Description("The `next` of the page before.")] string? Cursor,
    [FromQuery(Name = "limit")][property: Description("Rows a page, from 1 to 1000. 100 when absent.")] int? Limit)
{
    private const int UsualRows = 100;
    private const int MostRows = 1000;

    /// <summary>An empty filter is no filter.</summary>
    public (string? Location, string? Sku) Filters() => (Location is "" ? null : Location, Sku is "" ? null : Sku);

    /// <summary>Null on the first page.</summary>
    public (long Number, string Text)? After()
    {
        if (string.IsNullOrEmpty(Cursor))
        {
            return null;
        }

        return Base64Url.IsValid(Cursor)
            && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(Cursor)).Split(':', 2) is [var number, var text]
            && long.TryParse(number, CultureInfo.InvariantCulture, out var value)
            && !text.Contains('\0', StringComparison.Ordinal)
            ? (value, text)
            : throw new BadHttpRequestException($"cursor is '{Cursor}', which no page gave. Pass a page's `next` unchanged.");
    }

    /// <summary>One more than a page holds, to learn whether another follows.</summary>
    public int RowsToRead() => (Limit ?? UsualRows) is >= 1 and <= MostRows and var size
        ? size + 1
        : throw new BadHttpRequestException(FormattableString.Invariant($"limit is {Limit}. Use a value from 1 to {MostRows}."));

    public Page<T> Cut<TRow, T>(IReadOnlyList<TRow> rows, Func<TRow, (long Number, string Text)> keyOf, Func<TRow, T> present)
    {
        var size = RowsToRead() - 1;
        return new Page<T>([.. rows.Take(size).Select(present)], rows.Count > size ? CursorOf(keyOf(rows[size - 1])) : null);
    }

    private static string CursorOf((long Number, string Text) key) =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{key.Number}:{key.Text}")));
}
