"""Draws the figure of docs/performance.md: /usr/bin/python3 bench/plot.py RESULTS.json OUT.png"""

import json
import sys

import matplotlib.pyplot as plt

with open(sys.argv[1], encoding="utf8") as file:
    rows = json.load(file)["rows"]

figure, (stage, *modes) = plt.subplots(1, 3, figsize=(12, 3.7), constrained_layout=True)

for name, style in (("maxwell-dg", "o-"), ("dense nodal operator in C", "s--")):
    line = [row for row in rows if row["group"].startswith("A stage") and row["name"] == name]
    stage.semilogy([row["order"] for row in line], [row["value"] for row in line], style, label=name)
stage.set(title="One stage, one thread", xlabel="order", ylabel="ns for each element")

for axes, group in zip(modes, dict.fromkeys(row["group"] for row in rows if "mode of a cube" in row["group"])):
    lines: dict[str, list] = {}
    for row in rows:
        if row["group"] == group:
            error, *solver, _cells = row["name"].split(", ")
            lines.setdefault(", ".join(solver), []).append((float(error), row["value"], row.get("extrapolated")))
    for (name, points), style in zip(lines.items(), ("o-", "s--", "^--")):
        errors, seconds, _ = zip(*points)
        (drawn,) = axes.loglog(errors, seconds, style, label=name)
        for error, value, extrapolated in points:
            if extrapolated:
                axes.plot(error, value, style[0], color=drawn.get_color(), markerfacecolor="white")
    axes.invert_xaxis()
    mode = group.split("in the ")[1]
    axes.set(title=f"The {mode}", xlabel="relative error (hollow: extrapolated)", ylabel="seconds")

for axes in figure.axes:
    axes.grid(alpha=0.3)
    axes.margins(y=0.25)
    axes.autoscale_view()
    axes.legend(loc="upper left", fontsize="small")
figure.savefig(sys.argv[2], dpi=100)
