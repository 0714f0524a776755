using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace InventoryWorker.Migrations
{
    /// <inheritdoc />
    public partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "event_warnings",
                columns: table => new
                {
                    location = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    sku = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    warning = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    count = table.Column<long>(type: "bigint", nullable: false),
                    last_seen_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_event_warnings", x => new { x.location, x.sku, x.warning });
                });

            migrationBuilder.CreateTable(
                name: "events",
                columns: table => new
                {
                    source = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    location = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    subject = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    occurred_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    kind = table.Column<short>(type: "smallint", nullable: false),
                    time_form = table.Column<short>(type: "smallint", nullable: false),
                    quantity = table.Column<decimal>(type: "numeric", nullable: true),
                    detail = table.Column<string>(type: "json", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_events", x => new { x.source, x.id });
                });

            migrationBuilder.CreateTable(
                name: "locations",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    name = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    terms = table.Column<string>(type: "json", nullable: true),
                    terms_version = table.Column<long>(type: "bigint", nullable: false),
                    planned_version = table.Column<long>(type: "bigint", nullable: false),
                    scheduled_through = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    next_sweep_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    swept_supplier = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    swept_item_id = table.Column<long>(type: "bigint", nullable: false),
                    demand_context = table.Column<string>(type: "json", nullable: true),
                    plan_alerts = table.Column<string>(type: "json", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_locations", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "message_log",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    location = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    type = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    message = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_message_log", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "outbox",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    message_id = table.Column<Guid>(type: "uuid", nullable: false),
                    type = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    urgent = table.Column<bool>(type: "boolean", nullable: false),
                    recommendation_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    body = table.Column<byte[]>(type: "bytea", nullable: false),
                    trace_parent = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    retry_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_outbox", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "policies",
                columns: table => new
                {
                    item_id = table.Column<long>(type: "bigint", nullable: false),
                    location_id = table.Column<int>(type: "integer", nullable: false),
                    revision = table.Column<int>(type: "integer", nullable: false),
                    policy = table.Column<string>(type: "json", nullable: false),
                    demand_parameters = table.Column<string>(type: "json", nullable: false),
                    annual_cost = table.Column<decimal>(type: "numeric", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_policies", x => x.item_id);
                });

            migrationBuilder.CreateTable(
                name: "policy_revisions",
                columns: table => new
                {
                    item_id = table.Column<long>(type: "bigint", nullable: false),
                    revision = table.Column<int>(type: "integer", nullable: false),
                    published_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    message = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_policy_revisions", x => new { x.item_id, x.revision });
                });

            migrationBuilder.CreateTable(
                name: "received_batches",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    received_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    bodies = table.Column<byte[][]>(type: "bytea[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_received_batches", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "recommendations",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    location_id = table.Column<int>(type: "integer", nullable: false),
                    supplier = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    order_on = table.Column<DateOnly>(type: "date", nullable: false),
                    state = table.Column<string>(type: "json", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_recommendations", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "rejected_events",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    fingerprint = table.Column<byte[]>(type: "bytea", nullable: false),
                    rejected_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    alerted_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    source = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    event_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    location = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    sku = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    field = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    reason = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    body = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_rejected_events", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "runs",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    location_id = table.Column<int>(type: "integer", nullable: false),
                    trigger = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    requested_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    queued_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    not_before = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    attempt = table.Column<int>(type: "integer", nullable: false),
                    lease_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    finished_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    replica = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    policies_published = table.Column<int>(type: "integer", nullable: true),
                    summary = table.Column<string>(type: "json", nullable: true),
                    error = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_runs", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "items",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    location_id = table.Column<int>(type: "integer", nullable: false),
                    sku = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    name = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    supplier = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    terms = table.Column<string>(type: "json", nullable: true),
                    terms_version = table.Column<long>(type: "bigint", nullable: false),
                    history_version = table.Column<long>(type: "bigint", nullable: false, defaultValue: 0L),
                    lost_sale = table.Column<bool>(type: "boolean", nullable: false),
                    on_hand = table.Column<decimal>(type: "numeric", nullable: true),
                    on_order = table.Column<decimal>(type: "numeric", nullable: false),
                    ledger = table.Column<byte[]>(type: "bytea", nullable: true),
                    recent_demand = table.Column<byte[]>(type: "bytea", nullable: true),
                    open_lines = table.Column<string>(type: "json", nullable: true),
                    memory = table.Column<string>(type: "json", nullable: true),
                    recommendation_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    watch_on_hand = table.Column<decimal>(type: "numeric", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_items", x => x.id);
                    table.CheckConstraint("ck_items_on_order", "on_order >= 0");
                    table.ForeignKey(
                        name: "fk_items_locations_location_id",
                        column: x => x.location_id,
                        principalTable: "locations",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                })
                .Annotation("Npgsql:StorageParameter:fillfactor", 50);

            migrationBuilder.CreateTable(
                name: "suppliers",
                columns: table => new
                {
                    location_id = table.Column<int>(type: "integer", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    terms = table.Column<string>(type: "json", nullable: false),
                    terms_version = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_suppliers", x => new { x.location_id, x.name });
                    table.ForeignKey(
                        name: "fk_suppliers_locations_location_id",
                        column: x => x.location_id,
                        principalTable: "locations",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "demand_history",
                columns: table => new
                {
                    item_id = table.Column<long>(type: "bigint", nullable: false),
                    log = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_demand_history", x => x.item_id);
                    table.ForeignKey(
                        name: "fk_demand_history_items_item_id",
                        column: x => x.item_id,
                        principalTable: "items",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_events_subject_location_kind_occurred_at",
                table: "events",
                columns: new[] { "subject", "location", "kind", "occurred_at" });

            migrationBuilder.CreateIndex(
                name: "ix_items_location_id_sku",
                table: "items",
                columns: new[] { "location_id", "sku" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_items_location_id_supplier_id",
                table: "items",
                columns: new[] { "location_id", "supplier", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_locations_name",
                table: "locations",
                column: "name",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_message_log_location_type_id",
                table: "message_log",
                columns: new[] { "location", "type", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_outbox_recommendation_id",
                table: "outbox",
                column: "recommendation_id",
                filter: "retry_at is not null");

            migrationBuilder.CreateIndex(
                name: "ix_outbox_urgent_id",
                table: "outbox",
                columns: new[] { "urgent", "id" },
                descending: new[] { true, false });

            migrationBuilder.CreateIndex(
                name: "ix_policies_location_id_annual_cost",
                table: "policies",
                columns: new[] { "location_id", "annual_cost" });

            migrationBuilder.CreateIndex(
                name: "ix_received_batches_received_at",
                table: "received_batches",
                column: "received_at");

            migrationBuilder.CreateIndex(
                name: "ix_recommendations_location_id_supplier_order_on",
                table: "recommendations",
                columns: new[] { "location_id", "supplier", "order_on" });

            migrationBuilder.CreateIndex(
                name: "ix_rejected_events_fingerprint",
                table: "rejected_events",
                column: "fingerprint",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_rejected_events_source_alerted_at",
                table: "rejected_events",
                columns: new[] { "source", "alerted_at" });

            migrationBuilder.CreateIndex(
                name: "ix_rejected_events_unalerted",
                table: "rejected_events",
                column: "id",
                filter: "alerted_at is null");

            migrationBuilder.CreateIndex(
                name: "ix_runs_location_id_id",
                table: "runs",
                columns: new[] { "location_id", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_runs_pending",
                table: "runs",
                columns: new[] { "location_id", "trigger" },
                unique: true,
                filter: "status = 'pending'");

            migrationBuilder.CreateIndex(
                name: "ix_runs_running",
                table: "runs",
                column: "location_id",
                unique: true,
                filter: "status = 'running'");

            // The default compression takes a tenth of a large batch's time. A server may have been built without lz4.
            migrationBuilder.Sql("""
                do $$ begin
                    if exists (select from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)) then
                        execute 'alter table received_batches alter bodies set compression lz4';
                    end if;
                end $$
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "demand_history");

            migrationBuilder.DropTable(
                name: "event_warnings");

            migrationBuilder.DropTable(
                name: "events");

            migrationBuilder.DropTable(
                name: "message_log");

            migrationBuilder.DropTable(
                name: "outbox");

            migrationBuilder.DropTable(
                name: "policies");

            migrationBuilder.DropTable(
                name: "policy_revisions");

            migrationBuilder.DropTable(
                name: "received_batches");

            migrationBuilder.DropTable(
                name: "recommendations");

            migrationBuilder.DropTable(
                name: "rejected_events");

            migrationBuilder.DropTable(
                name: "runs");

            migrationBuilder.DropTable(
                name: "suppliers");

            migrationBuilder.DropTable(
                name: "items");

            migrationBuilder.DropTable(
                name: "locations");
        }
    }
}
