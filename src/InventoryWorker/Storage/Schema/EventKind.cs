namespace InventoryWorker.Storage;

/// <summary>An event's type, with demand split by what it changes. The numbers are stored.</summary>
internal enum EventKind : short
{
    Sale = 1,
    OneOff = 2,
    Lost = 3,
    History = 4,
    Count = 5,
    Adjustment = 6,
    Receipt = 7,
    Order = 8,
    RecommendationRejected = 9,
    ItemTerms = 10,
    SupplierTerms = 11,
    LocationTerms = 12,
    Reoptimization = 13,
}
