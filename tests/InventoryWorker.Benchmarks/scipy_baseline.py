"""Prints the milliseconds of CPU that SciPy takes to fit five families to one item and test each with KS. Reading is not timed."""

import csv
import sys
import time
import warnings
from collections import defaultdict

import numpy
from scipy import stats

ITEMS = 200
DAYS = 730
FAMILIES = [(stats.norm, {}), (stats.expon, {}), (stats.gamma, {"floc": 0}), (stats.lognorm, {"floc": 0}), (stats.weibull_min, {"floc": 0})]

sales = defaultdict(list)
with open(sys.argv[1], encoding="utf-8") as file:
    for row in csv.DictReader(file):
        if len(sales) == ITEMS and row["sku"] not in sales:
            break
        sales[row["sku"]].append(float(row["quantity"]))

# Three of the families need positive values.
samples = [numpy.array(sold + [0.0] * (DAYS - len(sold))) + 0.5 for sold in sales.values()]
warnings.simplefilter("ignore")
started = time.process_time()
for sample in samples:
    for family, fixed in FAMILIES:
        stats.kstest(sample, family.cdf, args=family.fit(sample, **fixed))
print(1000 * (time.process_time() - started) / len(samples))
