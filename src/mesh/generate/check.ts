import { InputError, type Key } from "../../base/errors.ts";
import { norm, subtract } from "../../base/vector.ts";
import {
  type BoxOptions,
  type CylinderShape,
  type Shape,
  SIDES,
  type SphereShape,
} from "./options.ts";
import { alignment } from "./solid.ts";

/** The fewest cells across a sphere or a cylinder. */
const FEWEST_ACROSS = 2;

/** The least length of a slanted cylinder, in cells. */
const THINNEST = 0.2;

const RESERVED: readonly string[] = ["background", "pml", ...SIDES];

/** Refuses options that describe no mesh. */
export function checkOptions(options: BoxOptions): void {
  const { min = [0, 0, 0], max = [1, 1, 1], cells, grading = {}, pml = 0 } = options;
  const { shapes = [], surfaces = [] } = options;
  demand(exceeds(max, min), ["max"], "It must exceed min along every axis.");
  demand(
    [cells].flat().every((count) => isCount(count) && count > 0),
    ["cells"],
    "Give whole numbers of 1 or more.",
  );
  demand((grading.growth ?? 2) > 1, ["grading", "growth"], "It must exceed 1. Try 1.4.");
  (["x", "y", "z"] as const).forEach((name, axis) => {
    grading[name]?.forEach(({ from, to, size }, index) => {
      const key = ["grading", name, index];
      demand(size > 0, [...key, "size"], "It must be positive.");
      demand(from <= to, [...key, "to"], 'It must not be less than "from". Swap them.');
      demand(
        to >= min[axis] && from <= max[axis],
        key,
        `The zone lies outside the box, where ${name} runs from ${min[axis]} to ${max[axis]}. Move it.`,
      );
    });
  });
  const layers = typeof pml === "number" ? { cells: pml } : pml;
  demand(
    isCount(layers.cells),
    layers === pml ? ["pml", "cells"] : ["pml"],
    "Give a whole number of cells.",
  );
  demand((layers.thickness ?? 1) > 0, ["pml", "thickness"], "It must be positive.");
  shapes.forEach((shape, index) => checkShape(shape, ["shapes", index], shapes));
  surfaces.forEach(({ name, min, max }, index) => {
    checkName(name, ["surfaces", index]);
    demand(
      max.every((x, axis) => x >= min[axis]),
      ["surfaces", index, "max"],
      "It must not be less than min along any axis.",
    );
  });
}

/** Refuses a curved shape that is too small for the cells across it, of length `cell`. */
export function checkResolved(
  shape: SphereShape | CylinderShape,
  index: number,
  cell: number,
): void {
  const across = (2 * shape.radius) / cell + 1e-5;
  demand(
    across >= FEWEST_ACROSS,
    ["shapes", index, "radius"],
    `"${shape.name}" is ${Math.floor(100 * across) / 100} cells across and needs ${FEWEST_ACROSS}. Use more cells, ` +
      `or grade them round it: a size of ${Number((0.4 * shape.radius).toPrecision(3))} gives 5 across.`,
  );
  if (shape.type === "sphere" || alignment(shape) !== undefined) return;
  demand(
    norm(subtract(shape.to, shape.from)) >= THINNEST * cell,
    ["shapes", index, "to"],
    `"${shape.name}" is slanted and shorter than ${THINNEST} cells. Use more cells, or turn it along an axis.`,
  );
}

function checkShape(shape: Shape, key: Key, shapes: readonly Shape[]): void {
  checkName(shape.name, key);
  const namesake = shapes.find(({ name }) => name === shape.name);
  demand(
    !namesake?.hole === !shape.hole,
    [...key, "name"],
    `"${shape.name}" names both a hole and a region. Rename one.`,
  );
  if (shape.type === "box") {
    demand(
      exceeds(shape.max, shape.min),
      [...key, "max"],
      'It must exceed min along every axis. A sheet belongs under "surfaces".',
    );
    return;
  }
  demand(shape.radius > 0, [...key, "radius"], "It must be positive.");
  if (shape.type === "sphere") return;
  demand(
    shape.to.some((x, axis) => x !== shape.from[axis]),
    [...key, "to"],
    'It must differ from "from": they are the centres of the two ends.',
  );
}

function checkName(name: string, key: Key): void {
  demand(
    !RESERVED.includes(name),
    [...key, "name"],
    `The box itself uses the name "${name}". Choose another.`,
  );
}

function exceeds(high: readonly number[], low: readonly number[]): boolean {
  return high.every((x, axis) => x > low[axis] && Number.isFinite(x - low[axis]));
}

function isCount(count: number): boolean {
  return Number.isInteger(count) && count >= 0;
}

function demand(holds: boolean, key: Key, reason: string): void {
  if (!holds) throw new InputError(reason, { key });
}
