namespace InventoryWorker.Planning.Fitting;

/// <summary>Every family's fit to one sample.</summary>
/// <param name="Fits">All fourteen, lowest criterion first; those without a fit come last.</param>
/// <param name="Best">The choice: one of the fits, a constant when the sample does not vary, or a no-fit when it is unusable.</param>
internal sealed record FitTable(IReadOnlyList<FitResult> Fits, FitResult Best);
