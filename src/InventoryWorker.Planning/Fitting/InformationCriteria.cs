namespace InventoryWorker.Planning.Fitting;

/// <summary>A likelihood with a penalty for each fitted parameter. Lower is better.</summary>
internal static class InformationCriteria
{
    /// <summary>-2 ln L + 2k (Akaike, 1974).</summary>
    public static double Aic(double logLikelihood, int parameters) => (2 * parameters) - (2 * logLikelihood);

    /// <summary>-2 ln L + k ln n (Schwarz, 1978).</summary>
    public static double Bic(double logLikelihood, int parameters, int size) => (parameters * Math.Log(size)) - (2 * logLikelihood);
}
