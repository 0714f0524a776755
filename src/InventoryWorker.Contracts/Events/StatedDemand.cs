using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>The law of demand over <see cref="OverDays"/> days.</summary>
public sealed record StatedDemand
{
    public required DemandFamily Family { get; init; }

    public required decimal Mean { get; init; }

    /// <summary>May be absent for a family that its mean settles.</summary>
    public decimal? Sd { get; init; }

    public required decimal OverDays { get; init; }

    /// <summary>Independent when absent.</summary>
    public DemandScaling? Scaling { get; init; }
}

/// <summary>How the spread of demand grows with the span.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DemandScaling>))]
public enum DemandScaling
{
    /// <summary>The variance grows with the span.</summary>
    [JsonStringEnumMemberName("independent")]
    Independent,

    /// <summary>The standard deviation grows with the span.</summary>
    [JsonStringEnumMemberName("scaled")]
    Scaled,
}

/// <summary>A family of probability laws.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DemandFamily>))]
public enum DemandFamily
{
    [JsonStringEnumMemberName("normal")]
    Normal,

    [JsonStringEnumMemberName("gamma")]
    Gamma,

    [JsonStringEnumMemberName("erlang")]
    Erlang,

    /// <summary>Shifted.</summary>
    [JsonStringEnumMemberName("exponential")]
    Exponential,

    [JsonStringEnumMemberName("weibull")]
    Weibull,

    [JsonStringEnumMemberName("pareto")]
    Pareto,

    [JsonStringEnumMemberName("lognormal")]
    Lognormal,

    [JsonStringEnumMemberName("poisson")]
    Poisson,

    /// <summary>From zero.</summary>
    [JsonStringEnumMemberName("geometric")]
    Geometric,

    [JsonStringEnumMemberName("negativeBinomial")]
    NegativeBinomial,

    [JsonStringEnumMemberName("binomial")]
    Binomial,

    [JsonStringEnumMemberName("discreteUniform")]
    DiscreteUniform,

    [JsonStringEnumMemberName("logarithmic")]
    Logarithmic,

    [JsonStringEnumMemberName("hypergeometric")]
    Hypergeometric,
}
