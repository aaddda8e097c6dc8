/** Refines a mesh where its error is largest. The new elements fill the old ones exactly. */
import { cross, dot, subtract, type Vec3 } from "../../base/vector.ts";
import { connect } from "../connect.ts";
import { collectCurved } from "../curved/nodes.ts";
import { jacobian, latticePoints } from "../element-map.ts";
import { type ConnectedMesh, elementCount, FACE_CORNERS, type Mesh } from "../mesh.ts";
import { Bisection, type Child, inParent } from "./bisection.ts";

/**
 * The share of an element's squared error that each half is expected to keep. It is 0.6 at a
 * singular edge, and 2^−(1 + 2(k + 1)/3) in a smooth field at order k.
 */
const KEPT = 0.35;

/** Each sweep halves the elements whose expected error is within this ratio of the largest. */
const SWEEP = 0.7;

/** Curved children are halved again until their corners span at least this share of their volume. */
const LEAST_SPAN = 0.4;

/**
 * Halves the elements of the largest squared `errors`, and then their halves, until there are `most`.
 * Strongly curved elements may add a few. Faces that are one of the `periods` apart stay matched.
 */
export function refine(
  mesh: ConnectedMesh,
  errors: Float64Array,
  most: number,
  periods: readonly Vec3[] = [],
): ConnectedMesh {
  const bisection = new Bisection(mesh, [...(mesh.periods ?? []), ...periods]);
  const expected = ({ parent, depth }: Child): number => errors[parent] * KEPT ** depth;
  for (let hasRoom = true; hasRoom;) {
    const all = [...bisection.children];
    const largest = all.reduce((error, child) => Math.max(error, expected(child)), 0);
    const worst = all
      .filter((child) => expected(child) > SWEEP * largest)
      .sort((a, b) => expected(b) - expected(a));
    hasRoom = worst.length > 0 && worst.every((child) => bisection.bisect(child, most));
  }
  // A set's iterator also reaches the children that are added on the way.
  for (const child of bisection.children)
    if (isTooCurved(bisection, child)) bisection.bisect(child);
  return connect(assemble(bisection));
}

/** In a thin curved parent, the straight element through a child's corners may be flat or inverted. */
function isTooCurved(bisection: Bisection, child: Child): boolean {
  const map = child.depth > 0 && child.depth < 12 && bisection.mapOf(child);
  if (!map) return false;
  const [origin, ...others] = child.vertices.map((vertex) => bisection.points[vertex]);
  const [a, b, c] = others.map((point) => subtract(point, origin));
  const curved = jacobian(map(inParent(child, [0.25, 0.25, 0.25, 0.25]))) / 2 ** child.depth;
  return dot(a, cross(b, c)) / curved < LEAST_SPAN;
}

/** Each parent's children follow one another, and inherit its regions, surfaces and map. */
function assemble(bisection: Bisection): Mesh {
  const { mesh, points } = bisection;
  const children = [...bisection.children].sort((a, b) => a.parent - b.parent);
  const families = Array.from({ length: elementCount(mesh) }, (): number[] => []);
  children.forEach(({ parent }, element) => families[parent].push(element));
  const offspring = (parents: Uint32Array): number[] =>
    [...parents].flatMap((parent) => families[parent]);
  const trianglesOn = (face: number): number[] =>
    families[face >> 2].flatMap((element) => {
      const { vertices, corners } = children[element];
      const side = FACE_CORNERS.find((own) => own.every((i) => corners[i][face & 3] === 0));
      return side?.map((i) => vertices[i]) ?? [];
    });

  const refined: Mesh = {
    vertices: Float64Array.from(points.flat()),
    elements: Uint32Array.from(children.flatMap(({ vertices }) => vertices)),
    regions: mesh.regions.map((region) => ({
      ...region,
      elements: Uint32Array.from(offspring(region.elements)),
    })),
    surfaces: mesh.surfaces.map(({ tag, name, role, faces, triangles, cutsAt }) => ({
      tag,
      name,
      ...(role && { role }),
      triangles: cutsAt ? triangles : Uint32Array.from([...faces].flatMap(trianglesOn)),
    })),
    periods: mesh.periods,
    warnings: mesh.warnings,
  };
  if (!mesh.curved) return refined;
  const { degree, elements } = mesh.curved;
  const lattice = latticePoints(degree);
  const curved = collectCurved(refined, degree, offspring(elements), (element, nodes) => {
    const [child, map] = [children[element], bisection.mapOf(children[element])!];
    lattice.forEach((lambda, i) => nodes.set(map(inParent(child, lambda)).point, 3 * i));
  });
  return { ...refined, curved };
}
