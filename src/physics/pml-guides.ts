/**
 * What the guides that run through a PML need to stay stable in it.
 *
 * A stretch at the rate σ along z damps a mode at the rate σ β v/ω = σ (1 − 2w), where v is its group
 * velocity and w the share of its energy in E_z and H_z. So a perfect match amplifies a backward
 * mode, whose energy runs against its phase. A stretch pσ
 * across the depth adds 2pσw, and leaves alone a wave that meets the PML head on.
 */
import { cross, dot, norm, type Vec3, vectorAt } from "../base/vector.ts";
import { type Matrix, multiply } from "../element/matrix.ts";
import { faceArea, faceCentroid, outwardNormal } from "../mesh/geometry.ts";
import { OUTSIDE } from "../mesh/mesh.ts";
import { isAnisotropic, largestIndex, type Material, refractiveIndex } from "./material.ts";
import { DRAG } from "./pml.ts";
import type { Depth } from "./pml-depth.ts";
import { Condition, type Domain } from "./problem.ts";
import { sheetFaces } from "./sheets.ts";

/** What an element needs of the stretch along one side's depth. */
interface Needs {
  /** p. */
  transverse: number;
  /** Whether its guide has interfaces or lossy sheets, to which a negative ε binds waves. */
  hasSurfaces: boolean;
}

/** The elements of one side of a PML that no wall parts from each other. */
interface Guide {
  elements: number[];
  /** The faces between different materials, and the walls and sheets that run along the depth. */
  interfaces: number[];
  walls: number[];
  /** Unit vectors along which waves can leave it. */
  exits: Vec3[];
}

/**
 * p = slope · ln(contrast / onset), up to `MOST`, where the contrast is a material's εμ over the
 * least in its guide. Of 24 random rectangular cores in a closed tube, none has a backward mode at a
 * contrast of 2.2, and the worst needs 0.01 at 4, 0.06 at 10 and 0.10 from 20 to 100. In the open the
 * modes that could be backward radiate: a thick core needs 0.01 at 13, and 0.05 is enough at 20.
 */
const CLOSED = { onset: 2.2, slope: 0.045 };
const OPEN = { onset: 11.5, slope: 0.09 };
const MOST = 0.12;

/** Normals are parallel or at right angles to within about this. */
const SKEW = 1e-3;

/**
 * The needs of the elements that lie beyond one `side`. `depths` has those of each element of a
 * connected PML, and `top` is the highest frequency that matters, in Hz.
 */
export function needsOf(
  domain: Domain,
  depths: Map<number, Depth[]>,
  side: number,
  top = Infinity,
): Map<number, Needs> {
  const { materials, materialOf } = domain;
  const sheets = sheetFaces(domain);
  const needs = new Map<number, Needs>();
  for (const guide of guidesOf(domain, depths, side)) {
    const present = [...new Set(guide.elements.map((element) => materials[materialOf[element]]))];
    const isSafe = !present.some(isAnisotropic) && isStratified(domain, guide);
    const { onset, slope } = spansSpace(guide.exits) ? OPEN : CLOSED;
    const least = Math.min(
      ...present.map((one) => (isAnisotropic(one) ? refractiveIndex(one) : largestIndex(one, top))),
    );
    const hasSurfaces = guide.interfaces.length > 0 || guide.walls.some((face) => sheets.has(face));
    const needOf = (material: Material): Needs => {
      const share = slope * Math.log((largestIndex(material, top) / least) ** 2 / onset);
      return { transverse: share > 0 && !isSafe ? Math.min(share, MOST) : 0, hasSurfaces };
    };
    const byMaterial = new Map(present.map((material) => [material, needOf(material)]));
    for (const element of guide.elements)
      needs.set(element, byMaterial.get(materials[materialOf[element]])!);
  }
  return needs;
}

/**
 * An element's floor and drag, in 1/s, from its G and its needs along each direction of depth.
 * `given` takes the place of their p.
 */
export function dampingOf(
  g: Matrix,
  stretches: (Needs & { direction: Vec3 })[],
  given?: number,
): { floor: number; drag: number } {
  let [floor, alongSurfaces] = [0, 0];
  for (const { direction, transverse, hasSurfaces } of stretches) {
    const rate = dot(direction, vectorAt(multiply([[...direction]], g)[0], 0));
    floor = Math.max(floor, (given ?? transverse) * rate);
    if (hasSurfaces) alongSurfaces += rate;
  }
  // Where two stretches cross, their product is negative at low frequencies. It turns the flux's
  // damping of the oscillations at ε = 0 into growth, even in a uniform material.
  const minors = [0, 1, 2].map((i) => {
    const j = (i + 1) % 3;
    return g[i][i] * g[j][j] - g[i][j] * g[j][i];
  });
  const crossing = 2 * Math.sqrt(Math.max(0, minors[0] + minors[1] + minors[2]));
  return { floor, drag: DRAG * Math.max(alongSurfaces, crossing) };
}

function guidesOf(domain: Domain, depths: Map<number, Depth[]>, side: number): Guide[] {
  const { mesh, materials, materialOf, conditions } = domain;
  const sheets = sheetFaces(domain);
  const kinds = materials.map((material) => JSON.stringify({ ...material, fit: undefined }));
  const members = new Set(
    [...depths.keys()].filter((element) => depths.get(element)![side].share > 0),
  );
  const left = new Set(members);
  return Array.from(left, (seed) => {
    const guide: Guide = { elements: [seed], interfaces: [], walls: [], exits: [] };
    left.delete(seed);
    for (const element of guide.elements) {
      const own = depths.get(element)!;
      for (const { direction, share } of own) if (share > 0) guide.exits.push(direction);
      for (let face = 4 * element; face < 4 * element + 4; face++) {
        const other = mesh.neighbours[face] >> 2;
        if (conditions[face] !== Condition.interior || sheets.has(face)) {
          const normal = outwardNormal(mesh, face);
          if (Math.abs(dot(normal, own[side].direction)) < 0.5) guide.walls.push(face);
          if (conditions[face] === Condition.absorbing) guide.exits.push(normal);
        }
        if (conditions[face] !== Condition.interior || !members.has(other)) continue;
        if (kinds[materialOf[element]] !== kinds[materialOf[other]]) guide.interfaces.push(face);
        if (left.delete(other)) guide.elements.push(other);
      }
    }
    return guide;
  });
}

/** Whether some three of the unit vectors are far from lying in one plane. */
function spansSpace([first, ...others]: Vec3[]): boolean {
  const normal = others.map((other) => cross(first, other)).find((across) => norm(across) > 0.7);
  return normal !== undefined && others.some((other) => Math.abs(dot(other, normal)) > 0.5);
}

/** Whether it is uniform, or flat layers that fill a rectangle. The modes of those are never backward. */
function isStratified({ mesh }: Domain, { interfaces, walls }: Guide): boolean {
  if (interfaces.length === 0) return true;
  const across = outwardNormal(mesh, interfaces[0]);
  const cosineOf = (face: number): number => Math.abs(dot(outwardNormal(mesh, face), across));
  if (interfaces.some((face) => cosineOf(face) < 1 - SKEW)) return false;
  const planes: { normal: Vec3; height: number }[] = [];
  return walls.every((face) => {
    const cosine = cosineOf(face);
    if (mesh.neighbours[face] !== OUTSIDE || Math.min(cosine, 1 - cosine) > SKEW) return false;
    const [normal, centre] = [outwardNormal(mesh, face), faceCentroid(mesh, face)];
    const plane = planes.find((one) => dot(one.normal, normal) > 1 - SKEW);
    if (!plane) return planes.push({ normal, height: dot(centre, normal) }) <= 4;
    return (
      Math.abs(dot(centre, plane.normal) - plane.height) < SKEW * Math.sqrt(faceArea(mesh, face))
    );
  });
}
