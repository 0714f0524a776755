using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace InventoryWorker.Migrations
{
    /// <inheritdoc />
    public partial class HistoryVersion : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "history_version",
                table: "items",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "history_version",
                table: "items");
        }
    }
}
