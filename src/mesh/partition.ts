/** Divides a mesh by recursive bisection. Each cut is the smallest of a few planes, then smoothed. */
import { add, normalize, scale, type Vec3 } from "../base/vector.ts";
import { type ConnectedMesh, elementCount } from "./mesh.ts";
import { Cut } from "./partition-cut.ts";

/** The axes, tilted so that a cut within a regular mesh's slab of cells takes whole rows of it. */
const AXES: Vec3[] = [
  [1, 1e-4, 1e-7],
  [1e-7, 1, 1e-4],
  [1e-4, 1e-7, 1],
];

const POWER_ITERATIONS = 30;

/**
 * The part, from 0, of each element. The parts have nearly equal weights and share few faces,
 * periodic ones included. None is empty, so there must be as many elements as parts.
 */
export function partition(mesh: ConnectedMesh, weights: Float32Array, parts: number): Int32Array {
  const count = elementCount(mesh);
  const centres = boxCentres(mesh);
  const heights = new Float64Array(count);
  const cut = new Cut(mesh.neighbours, weights);

  const divide = (members: Uint32Array, first: number, parts: number): void => {
    if (parts === 1) return;
    const lower = parts >> 1;
    const total = members.reduce((sum, element) => sum + weights[element], 0);
    const goal = {
      labels: [first, first + lower],
      weight: (total * lower) / parts,
      fewest: [lower, parts - lower],
    } as const;
    const cutAcross = ([x, y, z]: Vec3): number => {
      for (const e of members) {
        heights[e] = x * centres[3 * e] + y * centres[3 * e + 1] + z * centres[3 * e + 2];
      }
      const below = selectLowest(members, heights, weights, goal.weight);
      const size = Math.min(Math.max(below, lower), members.length - (parts - lower));
      return cut.place(members, size, goal);
    };
    const normals = [...AXES, longestAxis(members, centres)];
    const faces = normals.map(cutAcross);
    cutAcross(normals[faces.indexOf(Math.min(...faces))]);
    const size = cut.smooth(members, goal);
    divide(members.subarray(0, size), first, lower);
    divide(members.subarray(size), first + lower, parts - lower);
  };
  divide(
    new Uint32Array(count).map((_, element) => element),
    0,
    parts,
  );
  return cut.labels;
}

/** Those of the elements' bounding boxes, which the six tetrahedra of a regular cell have in common. */
function boxCentres({ vertices, elements, bounds }: ConnectedMesh): Float32Array {
  return new Float32Array((3 * elements.length) / 4).map((_, i) => {
    const [first, axis] = [4 * Math.floor(i / 3), i % 3];
    let [low, high] = [Infinity, -Infinity];
    for (let corner = first; corner < first + 4; corner++) {
      low = Math.min(low, vertices[3 * elements[corner] + axis]);
      high = Math.max(high, vertices[3 * elements[corner] + axis]);
    }
    return (low + high) / 2 - bounds.min[axis];
  });
}

/** The direction in which some points spread most: the covariance's first eigenvector. */
function longestAxis(members: Uint32Array, centres: Float32Array): Vec3 {
  const [mean, moments] = [new Float64Array(3), new Float64Array(9)];
  for (const element of members) {
    for (let i = 0; i < 3; i++) {
      const share = centres[3 * element + i] / members.length;
      mean[i] += share;
      for (let j = 0; j < 3; j++) moments[3 * i + j] += share * centres[3 * element + j];
    }
  }
  const covariance = (i: number, j: number): number => moments[3 * i + j] - mean[i] * mean[j];
  const rows = [0, 1, 2].map((i): Vec3 => [covariance(i, 0), covariance(i, 1), covariance(i, 2)]);
  let axis: Vec3 = [1, Math.SQRT2, Math.E];
  for (let i = 0; i < POWER_ITERATIONS; i++) {
    axis = normalize(rows.map((row, j) => scale(row, axis[j])).reduce(add));
  }
  return axis.every(Number.isFinite) ? axis : AXES[0];
}

/** Moves the lowest members, as many as weigh `wanted`, to the front and counts them: quickselect. */
function selectLowest(
  members: Uint32Array,
  heights: Float64Array,
  weights: Float32Array,
  wanted: number,
): number {
  let [first, last, lacking] = [0, members.length - 1, wanted];
  while (first < last) {
    const pivot = heights[members[(first + last) >> 1]];
    let [i, j] = [first - 1, last + 1];
    for (;;) {
      while (heights[members[++i]] < pivot);
      while (heights[members[--j]] > pivot);
      if (i >= j) break;
      const lower = members[j];
      members[j] = members[i];
      members[i] = lower;
    }
    let weight = 0;
    for (let k = first; k <= j; k++) weight += weights[members[k]];
    if (weight > lacking) last = j;
    else [first, lacking] = [j + 1, lacking - weight];
  }
  return first + Number(2 * lacking > weights[members[first]]);
}
