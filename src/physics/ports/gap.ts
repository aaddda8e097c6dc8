/** The field across the gap that a lumped port or element bridges. */
import { InputError } from "../../base/errors.ts";
import { dot, normalize, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { outwardNormal } from "../../mesh/geometry.ts";
import type { ConnectedMesh } from "../../mesh/mesh.ts";
import { connectedParts } from "../../mesh/seams.ts";
import { CrossSection } from "./cross-section.ts";
import { edgesOf, type Walls } from "./edges.ts";
import { temModes } from "./modes.ts";
import { extent, overlap, portSurface, profileDegree, type Strip } from "./surface.ts";

/** The way in which E points for a positive voltage. Radial is from the inner conductor to the outer. */
export type Direction = Vec3 | "radial";

/** At least this share of |direction|² must lie in the surface. */
const TANGENTIAL = 0.9;

/** The separate parts of one gap have at least this share of its length. */
const SAME_LENGTH = 0.99;

/** `faces` has one side of each triangle, and `unit` is the mesh's, in metres. */
export function gapStrip(
  walls: Walls,
  faces: Uint32Array,
  direction: Direction,
  degree: number,
  unit = 1,
): Strip {
  const { mesh } = walls;
  const surface = portSurface(mesh, faces, degree, unit);
  if (direction === "radial") {
    const modes = temModes(surface, new CrossSection(surface, edgesOf(walls, faces), degree));
    if (modes.length !== 1) {
      throw new InputError(
        "A radial gap must lie between exactly two conductors, as in a coaxial line. " +
          "Make its inner and its outer edge touch pec or conductor surfaces.",
      );
    }
    return { surface, profile: modes[0].profile, squares: modes[0].squares! };
  }

  const along = normalize(direction);
  const length = lengthAlong(mesh, faces, along);
  const tangents = surface.nodes.map(({ normal }) =>
    subtract(along, scale(normal, dot(along, normal))),
  );
  const area = surface.nodes.reduce((sum, node) => sum + node.area, 0);
  if (overlap(surface, tangents, tangents) < TANGENTIAL * area) {
    const normal = outwardNormal(mesh, faces[0]).map((part) => Number(part.toFixed(2)));
    throw new InputError(
      `It must lie in the surface, whose normal is [${normal.join(", ")}], and lead across the gap from one conductor to the other.`,
    );
  }
  const isWhole = (part: Uint32Array): boolean =>
    lengthAlong(mesh, part, along) > SAME_LENGTH * length;
  if (!connectedParts(mesh, faces).every(isWhole)) {
    throw new InputError(
      "Its surface has separate parts that do not all reach from one end of the gap to the other. " +
        'Give each gap a port of its own, or list gaps that lie in parallel under "strips".',
    );
  }
  const profile = tangents.map((tangent) => scale(tangent, 1 / (length * unit)));
  return { surface, profile, squares: overlap(surface, profile, profile) };
}

/** The squares of each separate part of a surface, as a gap of its own. */
export function separateGaps(
  walls: Walls,
  faces: Uint32Array,
  direction: Direction,
): { faces: Uint32Array; squares: number }[] {
  return connectedParts(walls.mesh, faces).map((part) => ({
    faces: part,
    squares: gapStrip(walls, part, direction, profileDegree(0)).squares,
  }));
}

/** How much of the line along `direction` some faces cover. A gap that a periodic seam cuts in two covers both ends. */
function lengthAlong(mesh: ConnectedMesh, faces: Uint32Array, direction: Vec3): number {
  const spans = Array.from(faces, (face) => extent(mesh, Uint32Array.of(face), direction));
  const [low, high] = extent(mesh, faces, direction);
  let [reach, uncovered] = [low, 0];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    uncovered += Math.max(0, from - reach);
    reach = Math.max(reach, to);
  }
  return high - low - uncovered;
}
