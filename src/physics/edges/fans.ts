/** The elements round a vertex and round a mesh edge, as far as walls let the field pass between them. */
import { norm, subtract } from "../../base/vector.ts";
import { corner, faceCentroid } from "../../mesh/geometry.ts";
import { type ConnectedMesh, FACE_CORNERS } from "../../mesh/mesh.ts";

/** A mesh with the `Wall` of each face. */
export interface WalledMesh {
  mesh: ConnectedMesh;
  walls: Uint8Array;
}

/** An element on a mesh edge: its corners at the edge's two ends, and the other two in the order of a walk round it. */
export interface Blade {
  element: number;
  from: number;
  to: number;
  first: number;
  second: number;
}

/** The elements round a mesh edge, in turn. */
export interface Fan {
  blades: Blade[];
  /** The wall faces before the first and after the last. None if it closes. */
  sides: number[];
}

/** Names a mesh edge in one of its elements. */
export function bladeKey(element: number, from: number, to: number): number {
  return 16 * element + 4 * from + to;
}

/** The fan that has an element, round its edge between two corners. */
export function fanOf(walled: WalledMesh, element: number, from: number, to: number): Fan {
  const first = [0, 1, 2, 3].find((i) => i !== from && i !== to)!;
  const start = { element, from, to, first, second: 6 - from - to - first };
  const ahead = walk(walled, start);
  if (ahead.sides.length === 0) return ahead;
  const behind = walk(walled, turned(start));
  return {
    blades: [...behind.blades.slice(1).reverse().map(turned), ...ahead.blades],
    sides: [...behind.sides, ...ahead.sides],
  };
}

/** The star of a vertex, given and returned as 4 · element + its corner there. */
export function starOf(walled: WalledMesh, start: number): number[] {
  const star = new Set([start]);
  for (const place of star) {
    for (const side of FACE_CORNERS[place & 3]) {
      const face = (place & ~3) + side;
      if (walled.walls[face]) continue;
      star.add((walled.mesh.neighbours[face] & ~3) + cornerAcross(walled.mesh, face, place & 3));
    }
  }
  return [...star];
}

function turned(blade: Blade): Blade {
  return { ...blade, first: blade.second, second: blade.first };
}

/** From a blade onwards, to a wall or back to that blade. */
function walk({ mesh, walls }: WalledMesh, start: Blade): Fan {
  const blades: Blade[] = [];
  let blade = start;
  do {
    blades.push(blade);
    const face = 4 * blade.element + blade.first;
    if (walls[face]) return { blades, sides: [face] };
    const other = mesh.neighbours[face];
    const [from, to] = [cornerAcross(mesh, face, blade.from), cornerAcross(mesh, face, blade.to)];
    blade = {
      element: other >> 2,
      from,
      to,
      first: 6 - from - to - (other & 3),
      second: other & 3,
    };
  } while (blade.element !== start.element || blade.from !== start.from || blade.to !== start.to);
  return { blades, sides: [] };
}

/** The neighbour's corner that meets one of a face's. The two may be a period apart. */
function cornerAcross(mesh: ConnectedMesh, face: number, own: number): number {
  const { elements, neighbours, periods } = mesh;
  const other = neighbours[face];
  const corners = FACE_CORNERS[other & 3];
  if (!periods?.length)
    return corners.find((i) => elements[(other & ~3) + i] === elements[(face & ~3) + own])!;
  const offset = subtract(corner(mesh, face >> 2, own), faceCentroid(mesh, face));
  const centre = faceCentroid(mesh, other);
  const misses = corners.map((i) =>
    norm(subtract(subtract(corner(mesh, other >> 2, i), centre), offset)),
  );
  return corners[misses.indexOf(Math.min(...misses))];
}
