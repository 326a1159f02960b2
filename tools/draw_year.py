"""Draw docs/images/year.png, the README's picture, with words that can be read on a phone."""

import calendar
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.spatial.distance import cdist

import circseriation as cs

days = cs.datasets.noaa_days()
result = cs.seriate(days.data, metric=days.metric)
distances = cdist(days.data, days.data)

# A phone shows these six inches in about 360 pixels, and so 14 points in 12 pixels.
plt.rc("font", size=14)
plt.rc("axes", titlesize=14)
figure, (given, ordered, ring) = plt.subplots(1, 3, figsize=(6, 2.3), layout="constrained")
given.imshow(distances, cmap="viridis_r")
given.set_title("shuffled days")
ordered.imshow(result.reorder(distances), cmap="viridis_r")
ordered.set_title("in order")

x, y = np.sin(result.angles), np.cos(result.angles)
ring.scatter(x, y, s=75, color="0.45", linewidths=0)  # an outline for the palest colour
ring.scatter(x, y, s=50, c=days.phases, cmap="twilight", vmin=0, vmax=1, linewidths=0)
for month in (1, 4, 7, 10):
    middle = days.data.index.get_loc(f"{month:02}-15")
    name = calendar.month_abbr[month]
    ring.text(0.52 * x[middle], 0.68 * y[middle], name, size=12, ha="center", va="center")
ring.set(title=f"verdict: {result.structure}", aspect="equal")
for ax in (given, ordered, ring):
    ax.set_axis_off()
    ax.set_anchor("N")
figure.savefig(Path(__file__).parents[1] / "docs/images/year.png", dpi=140)
