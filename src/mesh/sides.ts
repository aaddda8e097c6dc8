/** Which side of a surface is which. */
import { InputError } from "../base/errors.ts";
import { add, dot, formatVector, norm, scale, subtract, type Vec3 } from "../base/vector.ts";
import { faceArea, faceCentroid, faceVertex, mean, outwardNormal } from "./geometry.ts";
import { selectSurfaces, type Selector } from "./groups.ts";
import { type ConnectedMesh, elementCount, OUTSIDE } from "./mesh.ts";

/** A surface whose mean normal is at least this long has a front and a back, but no inside. */
const FLAT = 0.9;

/** The cosine below which a direction lies in a surface. */
export const GRAZING = 1e-6;

const UNKNOWN = -1;

/** One face for each distinct triangle of some surfaces, less the periodic pairs, which cancel. */
export function selectFaces(mesh: ConnectedMesh, selector: Selector): number[] {
  const { neighbours } = mesh;
  const all = new Set(selectSurfaces(mesh, selector).flatMap(({ faces }) => [...faces]));
  const corners = (face: number): string =>
    [0, 1, 2]
      .map((i) => faceVertex(mesh, face, i))
      .sort()
      .join();
  const faces = [...all].filter(
    (face) =>
      !all.has(neighbours[face]) ||
      (face > neighbours[face] && corners(face) === corners(neighbours[face])),
  );
  if (faces.length > 0) return faces;
  throw new InputError("These faces are joined to each other as periodic. Name one side only.");
}

/** Whether the triangles leave no edge free. */
export function isClosed(mesh: ConnectedMesh, faces: readonly number[]): boolean {
  return freeEdges(mesh, faces).length === 0;
}

/** The two vertices of each edge that an odd number of the triangles share. */
export function freeEdges(mesh: ConnectedMesh, faces: readonly number[]): number[][] {
  const free = new Map<number, number[]>();
  for (const face of faces) {
    for (let i = 0; i < 3; i++) {
      const [p, q] = [faceVertex(mesh, face, i), faceVertex(mesh, face, (i + 1) % 3)];
      const edge = Math.min(p, q) * mesh.vertices.length + Math.max(p, q);
      if (!free.delete(edge)) free.set(edge, [p, q]);
    }
  }
  return [...free.values()];
}

/**
 * 1 for each element that a surface encloses, alone or with walls and sheets, and else 0. Of a flat
 * surface across the mesh, it is the side that `direction` points into.
 */
export function enclosed(
  mesh: ConnectedMesh,
  faces: readonly number[],
  isSheet: (face: number) => boolean,
  direction?: Vec3,
): Uint8Array {
  const { neighbours } = mesh;
  const cut = new Set(faces.flatMap((face) => [face, neighbours[face]]));
  const side = new Int8Array(elementCount(mesh)).fill(UNKNOWN);

  /** Gives a side to all that `reached` leads to, changing it at the surface. */
  function flood(reached: number[], throughSheets: boolean): number[] {
    for (const element of reached) {
      for (let face = 4 * element; face < 4 * element + 4; face++) {
        if (neighbours[face] === OUTSIDE) continue;
        if (!throughSheets && isSheet(face) && !cut.has(face)) continue;
        const [other, wanted] = [neighbours[face] >> 2, side[element] ^ Number(cut.has(face))];
        if (side[other] === UNKNOWN) {
          side[other] = wanted;
          reached.push(other);
        } else if (side[other] !== wanted && !throughSheets) throw leak(mesh, face);
      }
    }
    return reached;
  }

  for (const seed of faces) {
    if (side[seed >> 2] !== UNKNOWN) continue;
    side[seed >> 2] = 1;
    const part = new Set(flood([seed >> 2], false));
    const own = faces.filter((face) => part.has(face >> 2));
    const signs = own.map((face) => 2 * side[face >> 2] - 1);
    if (!pointsOutwards(mesh, own, signs, direction))
      for (const element of part) side[element] ^= 1;
  }
  flood(
    [...side.keys()].filter((element) => side[element] !== UNKNOWN),
    true,
  );
  return Uint8Array.from(side, (value) => Number(value === 1));
}

/** Whether the faces' normals, times `signs`, point out of an enclosure or against `direction`. */
function pointsOutwards(
  mesh: ConnectedMesh,
  faces: number[],
  signs: number[],
  direction?: Vec3,
): boolean {
  const centres = faces.map((face) => faceCentroid(mesh, face));
  const areas = faces.map((face, i) =>
    scale(outwardNormal(mesh, face), signs[i] * faceArea(mesh, face)),
  );
  const net = areas.reduce(add);
  if (norm(net) < FLAT * areas.reduce((total, area) => total + norm(area), 0)) {
    // ∮ (x − centre)·n is three times the volume within.
    const centre = mean(centres);
    return areas.reduce((sum, area, i) => sum + dot(area, subtract(centres[i], centre)), 0) > 0;
  }
  if (!direction) throw new InputError("This surface is flat, so it has no inside.");
  if (Math.abs(dot(net, direction)) > GRAZING * norm(net)) return dot(net, direction) < 0;
  throw new InputError(`The direction ${formatVector(direction)} does not cross this surface.`);
}

function leak(mesh: ConnectedMesh, face: number): InputError {
  return new InputError(
    "This surface does not part the mesh in two: a path through " +
      `${formatVector(faceCentroid(mesh, face))} leads round it. Close it, or take it to the walls.`,
  );
}

/** The faces, and then the other sides of those inside the mesh. */
export function bothSides({ neighbours }: ConnectedMesh, faces: Uint32Array): Uint32Array {
  const others = Array.from(faces, (face) => neighbours[face]).filter((face) => face !== OUTSIDE);
  return Uint32Array.from(new Set([...faces, ...others]));
}
