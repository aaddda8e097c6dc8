import { formatVector } from "../../base/vector.ts";
import type { Mesh } from "../mesh.ts";
import { Axis } from "./axis.ts";
import { carve, release } from "./carve.ts";
import { checkOptions } from "./check.ts";
import type { Clay } from "./clay.ts";
import { finish } from "./finish.ts";
import { improve } from "./improve.ts";
import { Layout } from "./layout.ts";
import type { BoxOptions } from "./options.ts";
import { Quarry } from "./quarry.ts";
import { perAxis, shapeBounds } from "./solid.ts";

export type { BoxOptions } from "./options.ts";

/** The least volume over area that passes without a warning, relative to a regular cell's. */
const PROMISED_QUALITY = 0.3;

/** The elements allowed for each cell on the outside of the block of cells round a curved shape. */
const ADDED_PER_CELL = 18;

/** Meshes a box with six tetrahedra in each cell, and rebuilds those near curved shapes. */
export function boxMesh(options: BoxOptions): Mesh {
  checkOptions(options);
  const layout = new Layout(options);
  const quarry = new Quarry(layout);
  const { clay } = quarry;
  layout.bodies.forEach(({ solid, box }, body) => box || carve(clay, solid, body));
  release(clay, () => true);
  improve(clay);
  const mesh = finish(quarry.assemble(), layout, options);
  const warning = thinElementWarning(clay, layout, options);
  return warning ? { ...mesh, warnings: [warning] } : mesh;
}

/** An upper bound on the elements of `boxMesh`, found without making them. */
export function boxElementCount(options: BoxOptions): number {
  checkOptions(options);
  const axes = [0, 1, 2].map((axis) => new Axis(options, axis));
  let count = axes.reduce((product, axis) => product * axis.count(), 6);
  for (const shape of options.shapes ?? []) {
    if (shape.type === "box") continue;
    const { min, max } = shapeBounds(shape);
    const [x, y, z] = axes.map((axis, index) => axis.countBetween(min[index], max[index]));
    count += ADDED_PER_CELL * 2 * (x * y + y * z + z * x);
  }
  return count;
}

function thinElementWarning(
  clay: Clay,
  layout: Layout,
  { shapes = [] }: BoxOptions,
): string | undefined {
  const thin = clay
    .tets()
    .filter(({ quality, body }) => quality < PROMISED_QUALITY && !shapes[body]?.hole);
  if (thin.length === 0) return undefined;
  const { nodes, quality } = thin.reduce((a, b) => (b.quality < a.quality ? b : a));
  const place = formatVector(perAxis((axis) => layout.toUser(nodes[0].at[axis], axis)));
  return (
    `A gap or wedge near ${place} is much thinner than the cells. Its elements have ${Number(quality.toPrecision(2))} of the usual volume over area, ` +
    "and the time step shrinks with that. Widen the gap, or let the surfaces overlap."
  );
}
