/** Finds the elements whose nodes do not represent a density: where it jumps, or is thinner than they are. */
import { scale, type Vec3 } from "../base/vector.ts";
import { type Barycentric, interpolation, vandermonde } from "../element/bernstein.ts";
import { multiply } from "../element/matrix.ts";
import { multiIndices } from "../element/multi-index.ts";
import { nodes } from "../element/nodes.ts";
import { combination, curvedIndex, elementMap } from "../mesh/element-map.ts";
import { centroid, corner } from "../mesh/geometry.ts";
import type { Discretisation } from "./problem.ts";
import { type Profile, sizeOf } from "./profile.ts";

/** The usual `least`. */
const FLOOR = 1e-3;

/** The bounds of a smooth density reach beyond its samples by less than this multiple of their range. */
const OVERSHOOT = 2;

/** What lies between all samples is thin, so it may be this many times as high as an error that counts. */
const HIDDEN = 10;

/** Points at many depths inside an element, which no renumbering of its corners moves. */
const INSIDE = [
  ...multiIndices(1).map((alpha) => alpha.map((part) => 0.17 + 0.32 * part)),
  ...multiIndices(2).map((alpha) => alpha.map((part) => 0.09 + 0.32 * part)),
  ...multiIndices(1).map((alpha) => alpha.map((part) => 0.32 - 0.28 * part)),
];

/**
 * Gives, for any of the `elements` in which a density acts, how far it is from the polynomial through
 * the nodes, as a share of its mean size there. That is infinite where a feature may lie between all
 * samples. `onFaces` is whether a jump on a face counts. Errors below the share `least` of the density's
 * largest value are none.
 */
export function roughnessOf(
  { mesh, metresPerUnit, order }: Discretisation,
  profile: Profile,
  elements: Iterable<number>,
  onFaces: boolean,
  least = FLOOR,
): (element: number) => number {
  let floor = 0;
  for (const element of elements) {
    const size = least * sizeOf(profile.at(scale(centroid(mesh, element), metresPerUnit)));
    if (size > floor && size < Infinity) floor = size;
  }
  // Round-off puts a node on either side of a jump on its face, so the element is grown or shrunk a little.
  const resized = (lambda: Barycentric): Barycentric =>
    lambda.map((part) => part + (onFaces ? 1e-6 : -1e-6) * (part - 0.25));
  const [atNodes, atCorners] = [nodes(order), nodes(1)].map((points) => points.map(resized));
  const predict = multiply(vandermonde(order, INSIDE), interpolation(order, atNodes));
  // Those of order 0 do not reach the corners.
  const samples = [...atNodes, ...INSIDE, ...(order > 0 ? [] : atCorners)];

  return (element) => {
    const map = curvedIndex(mesh, element) >= 0 && elementMap(mesh, element);
    const corners = [0, 1, 2, 3].map((i) => scale(corner(mesh, element, i), metresPerUnit));
    const placeOf = (lambda: Barycentric): Vec3 =>
      map ? scale(map(lambda).point, metresPerUnit) : combination(lambda, corners);
    const bounds = profile.boundsIn(profile.boxOf((map ? samples : atCorners).map(placeOf)));
    if (bounds.every(([low, high]) => high - low <= floor)) return 0;

    const values = samples.map((lambda) => profile.at(placeOf(lambda)));
    // Bounds that reach far beyond all samples may hold a feature that lies between them.
    const hides = bounds.some(([low, high], axis) => {
      let [lowest, most] = [Infinity, -Infinity];
      for (const value of values)
        [lowest, most] = [Math.min(lowest, value[axis]), Math.max(most, value[axis])];
      return !(Math.max(high - most, lowest - low) <= HIDDEN * floor + OVERSHOOT * (most - lowest));
    });
    if (hides && profile.hasBounds) return Infinity;
    let [error, mean] = [0, 0];
    predict.forEach((weights, i) => {
      const [value, guess] = [values[atNodes.length + i], combination(weights, values)];
      error = Math.max(
        error,
        sizeOf([value[0] - guess[0], value[1] - guess[1], value[2] - guess[2]]),
      );
      mean += sizeOf(value) / INSIDE.length;
    });
    return error > floor ? error / mean : 0;
  };
}
