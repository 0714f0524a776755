using System.Text.RegularExpressions;
using InventoryWorker.Contracts;
using InventoryWorker.Storage;
using static InventoryWorker.Web.Pages.Figures;

namespace InventoryWorker.Web.Pages;

/// <summary>The contract's terms in a planner's words.</summary>
internal static partial class Words
{
    /// <summary>"negativeBinomial" becomes "negative binomial".</summary>
    public static string Spaced(string name) => Capital().Replace(name, " $0").ToLowerInvariant();

    public static string Label(string name) => name.Length == 0 ? "" : char.ToUpperInvariant(name[0]) + Spaced(name[1..]);

    public static string Rule(PolicyRecommended? policy) => policy switch
    {
        null => "Not planned yet",
        { Status: PolicyStatus.Discontinued } => "Discontinued",
        { Status: PolicyStatus.NoHistory } => "No history",
        { ReviewDays: { } days, OrderUpTo: { } level } => $"{Every(days)}, up to {Exact(level)}",
        { ReorderPoint: { } point, OrderUpTo: { } level } => $"At {Exact(point)}, up to {Exact(level)}",
        { ReorderPoint: { } point, LotSize: { } lot } => $"At {Exact(point)}, order {Exact(lot)}",
        _ => "Could not be solved",
    };

    public static string RuleInFull(PolicyRecommended? policy) => policy switch
    {
        null => "the next run will plan it",
        { Status: PolicyStatus.Discontinued or PolicyStatus.NoHistory } => "nothing is ordered",
        { ReviewDays: not null } => $"each review raises stock plus open orders to this, by about {About(policy.LotSize)}",
        { ReorderPoint: not null } => "as soon as stock plus open orders is down to the first figure",
        _ => "nothing is ordered",
    };

    /// <summary>The sender's word for the unit cannot be made plural, so it follows a figure as a symbol would.</summary>
    public static string Unit(string? unit) => unit ?? "units";

    public static string Every(int days) => days == 1 ? "Every day" : $"Every {Count(days, "day")}";

    public static string Trigger(string trigger) => trigger == RunTriggers.Requested ? "On request" : Label(trigger);

    public static string Tone(string runStatus) => runStatus switch
    {
        RunStatuses.Completed => "good",
        RunStatuses.Failed => "bad",
        _ => "",
    };

    public static (string Name, decimal Amount)[] Parts(AnnualCost cost) =>
    [
        ("Ordering", cost.Ordering), ("Holding", cost.Holding), ("Shortage", cost.Shortage), ("Expiry", cost.Expiry),
    ];

    [GeneratedRegex("(?<=.)[A-Z]")]
    private static partial Regex Capital();
}
