"""Usage: python3 client.py AMQP_URI. Stocks a made-up item, sells it down, and buys what is recommended."""
import json
import sys
import uuid
from datetime import datetime, timezone

import pika

channel = pika.BlockingConnection(pika.URLParameters(sys.argv[1])).channel()
channel.confirm_delivery()


def send(kind, **fields):
    event = {"type": kind, "source": "example", "id": str(uuid.uuid4()), "occurredAt": datetime.now(timezone.utc).isoformat(), **fields}
    channel.basic_publish("inventory.events", kind, json.dumps(event), pika.BasicProperties(delivery_mode=2), mandatory=True)


send("item.updated", sku="BOLT-M8", packSize=12, override={"reorderPoint": 20, "orderUpTo": 50})
send("stock.counted", sku="BOLT-M8", onHand=30)
send("demand.recorded", sku="BOLT-M8", quantity=12)

revisions, bought = {}, set()  # A real buyer keeps these in its database.
for delivery, _, body in channel.consume("purchasing", inactivity_timeout=5):
    if delivery is None:
        break
    message = json.loads(body)
    print(message["type"], message.get("reason") or message.get("message") or [line["reason"] for line in message["lines"]])
    key = message.get("recommendationId")
    if key and message["revision"] > revisions.get(key, 0):
        revisions[key] = message["revision"]
        for line in message.get("lines", []):
            if (key, line["sku"]) not in bought:
                bought.add((key, line["sku"]))
                send("order.updated", location=message["location"], sku=line["sku"], orderId=f"PO-{key}", status="open",
                     quantity=line["quantity"], expectedOn=line["expectedOn"], recommendationId=key)
    channel.basic_ack(delivery.delivery_tag)
