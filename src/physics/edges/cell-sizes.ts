/**
 * How small the cells at a singular edge must be. The field follows r^(ν − 1) only while r is less than the
 * distance to other metal, so the singular functions can make up for no more than that. Along the edge,
 * cells may be long. All lengths are in the mesh's unit.
 */
import { add, dot, norm, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { combination, elementMap, gradients } from "../../mesh/element-map.ts";
import { corner, faceCentroid } from "../../mesh/geometry.ts";
import type { WalledMesh } from "./fans.ts";
import { conductorOf } from "./walls.ts";
import { transverse, type Wedge } from "./wedges.ts";

export interface EdgeCells {
  /** The segment of the edge. */
  ends: [Vec3, Vec3];
  /** The farthest that its elements reach from it. */
  reach: number;
  /** The cell that suits it: the metal's width, its gap to other metal, or twice its height over other metal. */
  size: number;
}

/** Edges within 30° of parallel bound a strip or a slot. Others meet in a corner. */
const PARALLEL = Math.cos(Math.PI / 6);

/** Where along a segment it is looked at: off its middle, where regular meshes have their vertices. */
const STATION = 0.47;

/** Other metal is looked for in these directions, as shares of the wedge's angle. They too avoid a regular mesh's faces. */
const DIRECTIONS = [0.249, 0.334, 0.501, 0.667, 0.751];

/** An edge within this many radians of a wedge's side lies on that side. */
const ON_SIDE = 0.1;

/** Metal farther away than this many of the present cells asks for no smaller ones. */
const HORIZON = 2;

/** For each wedge. `size` is infinite where no other metal is near. */
export function edgeCells(walled: WalledMesh, wedges: Wedge[]): EdgeCells[] {
  const { mesh } = walled;
  const segments = wedges.map(({ blades: [{ element, from, to }] }): [Vec3, Vec3] => [
    corner(mesh, element, from),
    corner(mesh, element, to),
  ]);
  const straight = { ...mesh, curved: undefined };
  const known: Vec3[][] = [];
  const normalsOf = (element: number): Vec3[] =>
    (known[element] ??= gradients(elementMap(straight, element)([1, 0, 0, 0])));
  return wedges.map((wedge, index) => {
    const ends = segments[index];
    const station = combination([1 - STATION, STATION], ends);
    const radii = wedge.blades.flatMap((blade) =>
      [blade.first, blade.second].map((i) => norm(transverse(mesh, blade, i))),
    );
    const reach = Math.max(...radii);
    const heights = DIRECTIONS.map((share) =>
      distanceToWall(walled, normalsOf, wedge, station, share * wedge.angle, HORIZON * reach),
    );
    const across = distanceToEdge(wedge, station, segments);
    return { ends, reach, size: Math.min(across, 2 * Math.min(...heights)) };
  });
}

/**
 * To the nearest parallel edge in the plane across the wedge. Of those on its own two sides the farther
 * counts, since a thick strip is as wide as its broad side.
 */
function distanceToEdge({ axes, angle }: Wedge, station: Vec3, segments: [Vec3, Vec3][]): number {
  const [x, y, z] = axes[0];
  const level = dot(station, axes[0]);
  const widths = [Infinity, Infinity];
  let gap = Infinity;
  for (let i = 0; i < segments.length; i++) {
    const { 0: a, 1: b } = segments[i];
    const below = a[0] * x + a[1] * y + a[2] * z - level;
    const above = b[0] * x + b[1] * y + b[2] * z - level;
    if (below * above > 0) continue;
    const length = norm(subtract(b, a));
    if (Math.abs(above - below) < PARALLEL * length) continue;
    const offset = subtract(
      combination(
        [above, -below].map((part) => part / (above - below)),
        [a, b],
      ),
      station,
    );
    const distance = norm(offset);
    if (distance < 1e-6 * length) continue;
    const turn = Math.atan2(dot(offset, axes[2]), dot(offset, axes[1]));
    const sides = [0, 1].filter((side) => Math.cos(turn - side * angle) > Math.cos(ON_SIDE));
    for (const side of sides) widths[side] = Math.min(widths[side], distance);
    // An edge above the metal itself is no gap, and has its own height to go by.
    if (Math.cos(turn - angle / 2) > Math.sin(ON_SIDE)) gap = Math.min(gap, distance);
  }
  return Math.min(gap, Math.max(...widths));
}

/** To a conductor along the ray at the angle φ, or infinite if that is beyond `limit`. */
function distanceToWall(
  { mesh, walls }: WalledMesh,
  normalsOf: (element: number) => Vec3[],
  { blades, turns, axes, conductors }: Wedge,
  station: Vec3,
  turn: number,
  limit: number,
): number {
  const direction = combination([0, Math.cos(turn), Math.sin(turn)], axes);
  const blade = blades[turns.findLastIndex((start) => start <= turn)];
  let { element } = blade;
  let travelled = 0;
  // Only the first blade is sure to lie where `station` is, if the fan crosses a periodic face.
  let point = add(
    corner(mesh, element, blade.from),
    subtract(station, corner(mesh, blades[0].element, blades[0].from)),
  );
  for (const visited = new Set<number>(); travelled < limit && !visited.has(element);) {
    visited.add(element);
    const steps = normalsOf(element).map((normal, i) => {
      const slope = dot(normal, direction);
      if (!(slope < -1e-9 * norm(normal))) return Infinity;
      return -dot(normal, subtract(point, corner(mesh, element, (i + 1) % 4))) / slope;
    });
    const step = Math.min(...steps);
    const face = 4 * element + steps.indexOf(step);
    travelled += step;
    if (walls[face]) return conductors.includes(conductorOf(walls[face])) ? travelled : Infinity;
    const other = mesh.neighbours[face];
    element = other >> 2;
    point = add(point, scale(direction, step));
    if (mesh.periods?.length)
      point = add(point, subtract(faceCentroid(mesh, other), faceCentroid(mesh, face)));
  }
  return Infinity;
}
