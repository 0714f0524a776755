namespace InventoryWorker.Output;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}
