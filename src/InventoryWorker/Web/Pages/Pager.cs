using System.Globalization;

namespace InventoryWorker.Web.Pages;

/// <summary>One page of a list. A page past the end, as after the list has shrunk, becomes the last.</summary>
internal sealed class Pager(long wanted, int total, int size, HttpRequest request)
{
    public int Total => total;

    public int Size => size;

    public int Last => Math.Max(1, (total + size - 1) / size);

    public int Number => (int)Math.Min(wanted, Last);

    public int Skip => (Number - 1) * size;

    public string LinkTo(int page) => request.Path + QueryString.Create(request.Query.Where(pair => pair.Key != "page"))
        .Add("page", page.ToString(CultureInfo.InvariantCulture));
}
