"""Runs a mode of the conducting unit cube in Meep for a time of 3, and prints errors and times."""

import itertools
import json
import math
import sys
import time

import meep as mp
import numpy as np

END = 3.0
# The error is measured at up to this many of Yee's points along each axis.
SAMPLES = 8


def run(indices: list[int], amplitude: list[float], courant: float, cells: int) -> dict:
    k = [math.pi * index for index in indices]
    omega = math.hypot(*k)
    magnetic = [-value / omega for value in np.cross(k, amplitude).tolist()]

    def exact(is_magnetic: bool, axis: int, x: tuple, t: float) -> float:
        value = magnetic[axis] * math.sin(omega * t) if is_magnetic else amplitude[axis] * math.cos(omega * t)
        for other in range(3):
            value *= (math.cos if (other == axis) != is_magnetic else math.sin)(k[other] * x[other])
        return value

    # Meep puts a grid point at the cell's centre, so only even counts have their walls on the grid.
    assert cells % 2 == 0
    simulation = mp.Simulation(cell_size=mp.Vector3(1, 1, 1), resolution=cells, Courant=courant)
    simulation.init_sim()
    dt = courant / cells
    # H is half a step behind E.
    for is_magnetic, components, t in ((False, (mp.Dx, mp.Dy, mp.Dz), 0), (True, (mp.Bx, mp.By, mp.Bz), -dt / 2)):
        for axis, component in enumerate(components):
            simulation.initialize_field(
                component, lambda p: exact(is_magnetic, axis, (p.x + 0.5, p.y + 0.5, p.z + 0.5), t)
            )

    steps = round(END / dt)
    start = time.perf_counter()
    for _ in range(steps):
        simulation.fields.step()
    seconds = time.perf_counter() - start

    error = size = 0.0
    lines = range(0, cells, max(1, cells // SAMPLES))
    for is_magnetic, components in ((False, (mp.Ex, mp.Ey, mp.Ez)), (True, (mp.Hx, mp.Hy, mp.Hz))):
        t = (steps - is_magnetic / 2) * dt
        for (axis, component), place in itertools.product(enumerate(components), itertools.product(lines, repeat=3)):
            x = tuple((place[other] + ((other == axis) != is_magnetic) / 2) / cells for other in range(3))
            value = simulation.get_field_point(component, mp.Vector3(*(part - 0.5 for part in x))).real
            expected = exact(is_magnetic, axis, x, t)
            error += (value - expected) ** 2
            size += expected**2
    return {"cells": cells, "error": math.sqrt(error / size), "seconds": seconds}


if __name__ == "__main__":
    mp.verbosity(0)
    request = json.loads(sys.argv[1])
    mode = request["indices"], request["amplitude"], request["courant"]
    print(json.dumps([run(*mode, cells) for cells in request["resolutions"]]))
