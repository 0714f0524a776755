namespace InventoryWorker.Planning.Costing;

/// <summary>Where the papers define the problem otherwise than a warehouse can run it. The defaults are the product's.</summary>
internal sealed record ModelOptions
{
    public static ModelOptions Default { get; } = new();

    /// <summary>Whether review intervals are whole days.</summary>
    public bool WholeDays { get; init; } = true;

    public bool SafetyStockTakesSpace { get; init; } = true;

    /// <summary>Whether a slow item may join only every k-th order of its group.</summary>
    public bool Multiples { get; init; } = true;

    /// <summary>Whether a yearly bonus is worked out on a year's demand rounded up to packs.</summary>
    public bool WholePacksPerYear { get; init; }

    /// <summary>What lots and levels are rounded to when demand is not in whole units.</summary>
    public double FineStep { get; init; } = 1e-4;
}
