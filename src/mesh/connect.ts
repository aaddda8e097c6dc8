import { InputError } from "../base/errors.ts";
import { vectorAt } from "../base/vector.ts";
import { resolveContacts } from "./contacts.ts";
import { curvedBounds } from "./curved/measures.ts";
import { untangle } from "./curved/untangle.ts";
import { outsideFaces } from "./face-match.ts";
import { ABSENT, FaceTable } from "./face-table.ts";
import { mean, signedVolume } from "./geometry.ts";
import { cutMessage, groupLabel } from "./groups.ts";
import { PointLocator } from "./locate.ts";
import {
  type ConnectedMesh,
  type ConnectedSurface,
  elementNumber,
  type Mesh,
  OUTSIDE,
  type Surface,
} from "./mesh.ts";
import {
  checkCurvedNodes,
  checkedBounds,
  checkShapes,
  distinct,
  elementLabel,
  wellFormed,
} from "./validate.ts";

/**
 * Checks a mesh, finds each face's neighbour and untangles its curved elements. Elements and their
 * corners keep their order. The input is not changed, but the result may share its arrays.
 */
export function connect(input: Mesh): ConnectedMesh {
  return connectWith(input, resolveContacts);
}

/** `connect` without the search for parts that touch, for a mesh that is known to have none. */
export function connectSound(input: Mesh): ConnectedMesh {
  return connectWith(input, (mesh) => mesh);
}

function connectWith(input: Mesh, weld: typeof resolveContacts): ConnectedMesh {
  const mesh = wellFormed(input);
  const bounds = checkedBounds(mesh);
  checkCurvedNodes(mesh);
  const warnings = [...(mesh.warnings ?? []), ...checkShapes(mesh, bounds)];
  const table = new FaceTable(mesh);
  const neighbours = findNeighbours(mesh, table);
  const locator = new PointLocator({ ...mesh, curved: undefined });
  const surfaces = mesh.surfaces.map((surface) =>
    connectSurface(mesh, surface, table, locator, warnings),
  );
  const welded = weld({ ...mesh, surfaces, warnings, bounds, neighbours });
  const connected = untangle(welded, outsideFaces(welded));
  return {
    ...connected,
    bounds: curvedBounds(connected),
    warnings: [...new Set(connected.warnings)],
  };
}

function findNeighbours(mesh: Mesh, table: FaceTable): Int32Array {
  const neighbours = new Int32Array(mesh.elements.length).fill(OUTSIDE);
  const sides = faceSides(mesh);
  for (let face = 0; face < neighbours.length; face++) {
    const other = table.add(face);
    if (other === ABSENT) continue;
    // A triangle has two sides, so of three elements on it two overlap.
    const rival = sides[other] === sides[face] ? other : neighbours[other];
    if (rival !== OUTSIDE) throw overlapError(mesh, rival, face);
    neighbours[face] = other;
    neighbours[other] = face;
  }
  return neighbours;
}

/** On which side of its triangle each face's element lies, with the vertices taken ascending. */
function faceSides(mesh: Mesh): Uint8Array {
  const { elements } = mesh;
  const sides = new Uint8Array(elements.length);
  for (let first = 0; first < elements.length; first += 4) {
    const inverted = signedVolume(mesh, first / 4) < 0 ? 1 : 0;
    for (let face = first; face < first + 4; face++) {
      // After the opposite corner, these are an even permutation of the element's.
      const a = elements[face ^ 1];
      const b = elements[face ^ 2];
      const c = elements[face ^ 3];
      sides[face] = inverted ^ (a > b ? 1 : 0) ^ (a > c ? 1 : 0) ^ (b > c ? 1 : 0);
    }
  }
  return sides;
}

function overlapError(mesh: Mesh, first: number, second: number): InputError {
  const fault =
    mesh.elements[first] === mesh.elements[second]
      ? "have the same corners. Remove one of them."
      : "overlap: they lie on the same side of a face that they share. Mesh that part again.";
  const pair = `${elementNumber(mesh, first >> 2)} and ${elementLabel(mesh, second >> 2)}`;
  return new InputError(`Elements ${pair} ${fault}`, { file: mesh.file });
}

function connectSurface(
  mesh: Mesh,
  surface: Surface,
  table: FaceTable,
  locator: PointLocator,
  warnings: string[],
): ConnectedSurface {
  const { triangles } = surface;
  const faces: number[] = [];
  const strays: number[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const face = table.find(triangles[i], triangles[i + 1], triangles[i + 2]);
    if (face === ABSENT) strays.push(i);
    else faces.push(face);
  }
  const connected: ConnectedSurface = { ...surface, faces: distinct(Uint32Array.from(faces)) };
  for (const i of strays) {
    const centre = mean([0, 1, 2].map((k) => vectorAt(mesh.vertices, triangles[i + k])));
    if (!locator.locate(centre)) continue;
    connected.cutsAt = centre;
    warnings.push(cutMessage(connected));
    return connected;
  }
  if (strays.length > 0) {
    warnings.push(
      `Surface ${groupLabel(surface)} has triangles outside the mesh, which are ignored ` +
        `(${strays.length} of ${triangles.length / 3}). Is a volume missing from the file?`,
    );
  }
  return connected;
}
