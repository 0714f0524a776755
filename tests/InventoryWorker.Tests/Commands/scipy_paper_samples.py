"""Prints the totals that PaperSampleTests expects of the periodic samples, by trying every whole-day interval.

It shares no code with the product. Run it from the repository's root, with NumPy and SciPy.
"""
import itertools
import json

import numpy as np
from scipy import integrate, optimize, special, stats


def read(paper, location):
    events = [event for event in map(json.loads, open(f"samples/papers/{paper}.jsonl")) if event["location"] == location]
    return next(e for e in events if e["type"] == "supplier.updated"), [e for e in events if "sku" in e]


def law(demand, days):
    periods, family = days / demand["overDays"], demand["family"]
    mean, sd = demand["mean"], demand.get("sd")
    if family == "poisson":
        return stats.poisson(mean * periods)
    if family == "geometric":
        return stats.nbinom(periods, 1 / (1 + mean))
    if family == "normal":
        return stats.norm(mean * periods, sd * np.sqrt(periods))
    if family == "exponential":
        return stats.expon((mean - sd) * periods, sd * periods)
    if family == "gamma":
        return stats.gamma((mean / sd) ** 2, scale=sd * sd / mean * periods)
    shape = optimize.brentq(lambda a: special.gamma(1 + 2 / a) / special.gamma(1 + 1 / a) ** 2 - 1 - (sd / mean) ** 2, 0.5, 5)
    return stats.weibull_min(shape, scale=mean * periods / special.gamma(1 + 1 / shape))


def loss(x, level):
    if x.dist.name == "norm":
        z = (level - x.mean()) / x.std()
        return x.std() * (stats.norm.pdf(z) - z * stats.norm.sf(z))
    if x.dist.name in ("poisson", "nbinom"):
        return x.sf(np.arange(level, level + 40 * x.std())).sum()
    return integrate.quad(x.sf, level, level + 40 * x.std())[0]


def unit_price(item, lot, yearly):
    if bonus := item.get("bonus"):
        units = yearly if bonus["basis"] == "year" else lot
        bought, block = (item["packSize"] * packs for packs in (bonus["buyPacks"], bonus["buyPacks"] + bonus["freePacks"]))
        return item["price"] * (units // block * bought + min(units % block, bought)) / units
    if breaks := item.get("priceBreaks"):
        start, lower = breaks["tiers"][0]["from"], breaks["tiers"][0]["price"]
        if breaks["kind"] == "allUnits":
            return np.where(lot >= start, lower, item["price"])
        return item["price"] - (item["price"] - lower) * np.maximum(lot - start + 1, 0) / lot
    return item["price"]


def policy(supplier, item, days, space_price=0):
    """The annual cost before ordering, the space and the capital."""
    yearly, years = 365 * item["demand"]["mean"] / item["demand"]["overDays"], days / 365
    x = law(item["demand"], days + item.get("leadTimeDays", supplier.get("leadTimeDays")))
    lot, bad, lost, volume = yearly * years, 1 - item.get("goodFraction", 1), "shortage" in item, item.get("volume", 0)
    price = unit_price(item, lot, yearly)
    holding = item.get("holdingCostPerYear", 0) + item.get("holdingRate", 0) * price
    expiry = bad * (price - item.get("salvagePrice", 0))
    risk = (holding + expiry + space_price * volume) / (item["shortageCost"] / years + lost * holding)
    level = np.maximum(x.isf(np.minimum(risk, 0.999)), x.mean())
    safety, short = level - x.mean(), loss(x, level)
    cost = price * yearly + holding * (lot * (1 - bad * bad) / 2 + safety + lost * short)
    return cost + item["shortageCost"] * (short / years + bad * yearly) + expiry * (yearly + safety), volume * (lot + safety), price * lot


def together(supplier, items, longest):
    order = supplier.get("orderCost", 0) + supplier.get("jointOrderFactor", 1) * sum(item.get("orderCost", 0) for item in items)
    return min(order * 365 / days + sum(policy(supplier, item, days)[0] for item in items) for days in range(1, longest))


def within_limits(supplier, items, capacity=500, capital=2500):
    """Every triple of intervals. An item whose interval is a multiple of another's rides on that one's orders."""
    days = np.array(list(itertools.product(range(1, 166), range(1, 229), range(1, 115))), float).T
    days = days[:, sum(item["volume"] * item["demand"]["mean"] / 365 * each for item, each in zip(items, days)) <= capacity]
    first, second, third = np.sort(days, axis=0)
    paid = 1 / first + (second % first != 0) / second + ((third % first != 0) & (third % second != 0)) / third
    ordering = 365 * (supplier["orderCost"] * paid + sum(item["orderCost"] / each for item, each in zip(items, days)))

    def plan(days, space_price):
        return sum(np.array(policy(supplier, item, each, space_price)) for item, each in zip(items, days))

    cost, _, money = plan(days, 0)
    near = (money <= capital) & (cost + ordering < (cost + ordering)[money <= capital].min() + 400)
    days, ordering = days[:, near], ordering[near]
    low, high = np.zeros(len(ordering)), np.full(len(ordering), 200.0)
    for _ in range(30):
        middle = (low + high) / 2
        fits = plan(days, middle)[1] <= capacity
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    return (plan(days, high)[0] + ordering).min()


supplier, items = read("dwipurwani", "periodic")
print("dwipurwani periodic", supplier["contractCostPerYear"] + sum(together(supplier, [item], 8) for item in items))
print("dwipurwani joint", supplier["contractCostPerYear"] + together(supplier, items, 8))
print("iwuji joint", together(*read("iwuji", "joint"), 200))
for location in ("per-order", "per-year"):
    print("limanjaya", location, together(*read("limanjaya", location), 200))
for location in ("all-units", "incremental"):
    print("gunawan", location, within_limits(*read("gunawan", location)))
