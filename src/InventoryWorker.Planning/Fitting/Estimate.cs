using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Fitting;

/// <summary>A family's law for a sample, or the reason why it has none.</summary>
internal readonly record struct Estimate(IFamilyLaw? Law, FitMethod? Method, (string Name, double Value)[] Parameters, string? NoFit)
{
    public static Estimate ByLikelihood(IFamilyLaw law, params (string, double)[] parameters) =>
        new(law, FitMethod.MaximumLikelihood, parameters, null);

    public static Estimate ByMoments(IFamilyLaw law, params (string, double)[] parameters) => new(law, FitMethod.Moments, parameters, null);

    public static Estimate None(string reason) => new(null, null, [], reason);
}

/// <summary>How a family's parameters were found.</summary>
internal enum FitMethod
{
    MaximumLikelihood,
    Moments,
}
