import { InputError } from "../base/errors.ts";
import { formatVector, norm, subtract, type Vec3, vectorAt } from "../base/vector.ts";
import { indexOf, volumeSize } from "../element/multi-index.ts";
import { HIGHEST_DEGREE, STRAIGHT } from "./curved/nodes.ts";
import {
  centroid,
  corner,
  elementVolume,
  longestEdge,
  roundingAt,
  volumeToArea,
} from "./geometry.ts";
import { checkLimit } from "./limits.ts";
import {
  type Bounds,
  type CurvedElements,
  elementCount,
  elementNumber,
  type Group,
  type Mesh,
} from "./mesh.ts";

/** Fourth powers of lengths must not overflow. */
const LARGEST_COORDINATE = 1e30;

/** Volume-to-area ratios, over the longest edge. A regular tetrahedron has 0.068. */
const FLAT = 1e-10;
const SLIVER = 1e-5;

/** Checks the form of a mesh from any source, and gives it typed arrays and all its lists. */
export function wellFormed(mesh: Mesh): Mesh & Required<Pick<Mesh, "regions" | "surfaces">> {
  if (typeof mesh !== "object" || mesh === null) {
    throw new InputError("A mesh must be an object with vertices and elements.");
  }
  const place = { file: mesh.file };
  const refuse = (reason: string): never => {
    throw new InputError(`The mesh's ${reason}`, place);
  };

  const numbers = (list: ArrayLike<number>, what: string, width: number): ArrayLike<number> => {
    const plain = Array.isArray(list);
    if (plain ? list.some((x) => typeof x !== "number") : typeof list?.[0] === "bigint") {
      refuse(`${what} must be a flat list of numbers.`);
    }
    if (!plain && !(ArrayBuffer.isView(list) && "length" in list)) {
      refuse(`${what} must be an array or a typed array.`);
    }
    if (list.length % width !== 0) {
      refuse(`${what} must hold ${width} numbers each, but there are ${list.length} in all.`);
    }
    return list;
  };

  const indices = (
    list: ArrayLike<number>,
    what: string,
    width: number,
    end: number,
  ): Uint32Array => {
    for (let i = 0, { length } = numbers(list, what, width); i < length; i++) {
      if (Number.isInteger(list[i]) && list[i] >= 0 && list[i] < end) continue;
      refuse(`${what}[${i}] is ${list[i]}, but must be a whole number from 0 to ${end - 1}.`);
    }
    return list instanceof Uint32Array ? list : Uint32Array.from(list);
  };

  const groups = <T extends Group>(list: T[] = [], what: string): T[] => {
    if (!Array.isArray(list)) refuse(`${what} must be a list.`);
    checkLimit(list.length, "groups", place);
    list.forEach((group, i) => {
      if (!Number.isInteger(group?.tag)) refuse(`${what}[${i}] needs a whole number as its tag.`);
      if (typeof (group.name ?? "") !== "string") refuse(`${what}[${i}].name must be text.`);
    });
    return list;
  };

  const vertexCount = numbers(mesh.vertices, "vertices", 3).length / 3;
  const count = numbers(mesh.elements, "elements", 4).length / 4;
  checkLimit(vertexCount, "nodes", place);
  checkLimit(count, "elements", place);
  if (count === 0) refuse("list of elements is empty.");
  if (mesh.elementNumbers && mesh.elementNumbers.length !== count) {
    refuse("elementNumbers must hold one number for each element.");
  }
  const isPeriod = (p: Vec3): boolean =>
    Array.isArray(p) && p.length === 3 && p.every(Number.isFinite) && p.some((x) => x !== 0);
  if (mesh.periods && !(Array.isArray(mesh.periods) && mesh.periods.every(isPeriod))) {
    refuse("periods must be a list of vectors [x, y, z] that are not zero.");
  }
  const curved = ({ degree, elements, nodes }: CurvedElements): CurvedElements => {
    if (!Number.isInteger(degree) || degree < 2 || degree > HIGHEST_DEGREE) {
      refuse(`curved.degree must be a whole number from 2 to ${HIGHEST_DEGREE}.`);
    }
    const listed = indices(elements, "curved.elements", 1, count);
    if (distinct(listed) !== listed) refuse("curved.elements must be in ascending order.");
    if (numbers(nodes, "curved.nodes", 3).length !== 3 * volumeSize(degree) * listed.length) {
      refuse(
        `curved.nodes must hold x, y and z of ${volumeSize(degree)} nodes for each curved element.`,
      );
    }
    return { degree, elements: listed, nodes: reals(nodes) };
  };
  return {
    ...mesh,
    ...(mesh.curved && { curved: curved(mesh.curved) }),
    vertices: reals(mesh.vertices),
    elements: indices(mesh.elements, "elements", 4, vertexCount),
    regions: groups(mesh.regions, "regions").map((region, i) => ({
      ...region,
      elements: distinct(indices(region.elements, `regions[${i}].elements`, 1, count)),
    })),
    surfaces: groups(mesh.surfaces, "surfaces").map((surface, i) => ({
      ...surface,
      triangles: indices(surface.triangles, `surfaces[${i}].triangles`, 3, vertexCount),
    })),
  };
}

function reals(list: ArrayLike<number>): Float64Array {
  return list instanceof Float64Array ? list : Float64Array.from(list);
}

/** The values in ascending order, each once. */
export function distinct(values: Uint32Array): Uint32Array {
  if (values.every((value, i) => i === 0 || value > values[i - 1])) return values;
  return values.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
}

/** The bounds of the vertices that elements use. Refuses those that are not finite. */
export function checkedBounds(mesh: Mesh): Bounds {
  const { vertices, elements } = mesh;
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  const seen = new Uint8Array(vertices.length / 3);
  for (let i = 0; i < elements.length; i++) {
    if (seen[elements[i]]) continue;
    seen[elements[i]] = 1;
    for (let axis = 0; axis < 3; axis++) {
      const x = vertices[3 * elements[i] + axis];
      if (x < min[axis]) min[axis] = x;
      if (x > max[axis]) max[axis] = x;
      if (Math.abs(x) <= LARGEST_COORDINATE) continue;
      throw new InputError(
        `Element ${elementNumber(mesh, i >> 2)} has a corner at ` +
          `${formatVector(vectorAt(vertices, elements[i]))}. ` +
          `Coordinates must be numbers within ±${LARGEST_COORDINATE}.`,
        { file: mesh.file },
      );
    }
  }
  return { min, max };
}

/** Refuses curved elements whose nodes are not finite, or do not match their corners. */
export function checkCurvedNodes(mesh: Mesh): void {
  if (!mesh.curved) return;
  const { degree, elements, nodes } = mesh.curved;
  const size = volumeSize(degree);
  const refuse = (element: number, fault: string): never => {
    throw new InputError(`Element ${elementLabel(mesh, element)} ${fault}`, { file: mesh.file });
  };
  const places = [0, 1, 2, 3].map((i) => indexOf([0, 0, 0, 0].with(i, degree)));
  elements.forEach((element, index) => {
    const own = nodes.subarray(3 * size * index, 3 * size * (index + 1));
    if (!own.every((x) => Math.abs(x) <= LARGEST_COORDINATE)) {
      refuse(
        element,
        `has a node whose coordinates are not numbers within ±${LARGEST_COORDINATE}.`,
      );
    }
    places.forEach((place, i) => {
      const offset = norm(subtract(vectorAt(own, place), corner(mesh, element, i)));
      if (offset <= 10 * STRAIGHT * longestEdge(mesh, element)) return;
      refuse(element, `is curved, so its node ${place} must be at its corner ${i}, but is not.`);
    });
  });
}

/** Refuses flat elements, and returns a warning if some are nearly so. */
export function checkShapes(mesh: Mesh, bounds: Bounds): string[] {
  const rounding = Math.max(roundingAt(bounds.min), roundingAt(bounds.max));
  const slivers: number[] = [];
  for (let element = 0; element < elementCount(mesh); element++) {
    const edge = longestEdge(mesh, element);
    // The surface area is less than 2 edge², so most elements pass on their volume alone.
    if (elementVolume(mesh, element) > 2 * edge * edge * (SLIVER * edge + rounding)) continue;
    const ratio = volumeToArea(mesh, element);
    if (!(ratio > FLAT * edge + rounding / 16)) {
      throw new InputError(
        `Element ${elementLabel(mesh, element)} is flat: its corners lie in one plane. ` +
          "Mesh that part again, or optimise the mesh.",
        { file: mesh.file },
      );
    }
    if (ratio < SLIVER * edge) slivers.push(element);
  }
  if (slivers.length === 0) return [];
  const others = slivers.length > 1 ? `, as are ${slivers.length - 1} more` : "";
  return [
    `Element ${elementLabel(mesh, slivers[0])} is nearly flat${others}. ` +
      "The time step will be very short unless the mesh is improved.",
  ];
}

/** For messages: `12 near (0.5, 0, 1)`. */
export function elementLabel(mesh: Mesh, element: number): string {
  return `${elementNumber(mesh, element)} near ${formatVector(centroid(mesh, element))}`;
}
