using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>All that one source states about a supplier. It replaces that source's earlier statement.</summary>
public sealed record SupplierUpdated : InventoryEvent
{
    public const string TypeName = "supplier.updated";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    public required string Supplier { get; init; }

    /// <summary>Paid once per order.</summary>
    public decimal? OrderCost { get; init; }

    /// <summary>The share of the items' own order costs paid when two or more go together. 1 when absent.</summary>
    public decimal? JointOrderFactor { get; init; }

    public decimal? ContractCostPerYear { get; init; }

    public decimal? LeadTimeDays { get; init; }

    /// <summary>When given, lead times count these days only.</summary>
    public IReadOnlyList<Weekday>? WorkingDays { get; init; }

    public IReadOnlyList<DateOnly>? Holidays { get; init; }

    /// <summary>Per year.</summary>
    public decimal? InflationRate { get; init; }

    public decimal? MinimumOrderValue { get; init; }

    public Grouping? Grouping { get; init; }
}

/// <summary>Which of a supplier's items order together.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Grouping>))]
public enum Grouping
{
    /// <summary>The cheapest mix.</summary>
    [JsonStringEnumMemberName("auto")]
    Auto,

    /// <summary>One cycle for all.</summary>
    [JsonStringEnumMemberName("joint")]
    Joint,

    [JsonStringEnumMemberName("individual")]
    Individual,
}

/// <summary>A day of the week, numbered as <see cref="DayOfWeek"/> is.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Weekday>))]
public enum Weekday
{
    [JsonStringEnumMemberName("sun")]
    Sun,

    [JsonStringEnumMemberName("mon")]
    Mon,

    [JsonStringEnumMemberName("tue")]
    Tue,

    [JsonStringEnumMemberName("wed")]
    Wed,

    [JsonStringEnumMemberName("thu")]
    Thu,

    [JsonStringEnumMemberName("fri")]
    Fri,

    [JsonStringEnumMemberName("sat")]
    Sat,
}
