namespace InventoryWorker.Planning.History;

/// <summary>A run of days, both ends included.</summary>
internal readonly record struct DayRange(DateOnly First, DateOnly Last);
