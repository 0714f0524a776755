namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>Accounts that may create databases and virtual hosts. The management API takes the broker's.</summary>
internal sealed record ServerAddresses(string Postgres, Uri RabbitMq, Uri Management)
{
    private static readonly string[] Names = ["INVENTORY_TEST_POSTGRES", "INVENTORY_TEST_RABBITMQ", "INVENTORY_TEST_RABBITMQ_MANAGEMENT"];

    /// <summary>Null when none of the variables is set.</summary>
    public static ServerAddresses? Read(Func<string, string?> variable) => Names.Select(variable).ToArray() switch
    {
        [null or "", null or "", null or ""] => null,
        [{ Length: > 0 } postgres, { Length: > 0 } rabbitMq, { Length: > 0 } management] => new(postgres, new(rabbitMq), new(management)),
        _ => throw new InvalidOperationException($"Set all of {string.Join(", ", Names)}, or none."),
    };
}
