/** The start of the power method. */
import { elementVolume } from "../../mesh/geometry.ts";
import type { ConnectedMesh } from "../../mesh/mesh.ts";
import type { Operator } from "./operator.ts";

/** Bits of each coordinate in a key of the curve. All three together fit in a double. */
const CURVE_BITS = 16;

/**
 * Fills the first state's fields with noise, zeroes all else, and returns the least step that `guess`
 * gives. The fastest modes live in the elements with the shortest steps, so those get most of the energy.
 */
export function randomise(operator: Operator, guess: (element: number) => number): number {
  const { space, states } = operator;
  for (const state of states) operator.load(state);
  const { mesh, materials, materialOf } = space.domain;
  const fields = space.fieldsOf(states[0]);
  const least = space.elementAt.reduce((step, element) => Math.min(step, guess(element)), Infinity);
  const unit = space.domain.metresPerUnit / space.length;
  const placeOf = curve(mesh);
  space.elementAt.forEach((element, slot) => {
    // The noise depends on where the element is, and not on its number, its slot or its rank.
    const place = placeOf(element);
    let seed = Math.imul(place ^ (place / 2 ** 24), 0x9e3779b1) || 1;
    // Covariant components of size 1 hold an energy of about ε·h.
    const size = Math.cbrt(elementVolume(mesh, element)) * unit;
    const weight = (least / guess(element)) ** 3 / Math.sqrt(size);
    const { epsilon, mu } = materials[materialOf[element]];
    const [electric, magnetic] = [weight / Math.sqrt(epsilon), weight / Math.sqrt(mu)];
    fields.edit(slot, slot + 1, (values) => {
      for (let at = 0; at < values.length; at++) {
        seed ^= seed << 13;
        seed ^= seed >>> 17;
        seed ^= seed << 5;
        values[at] = ((at & 1 ? magnetic : electric) * seed) / 2 ** 31;
      }
    });
  });
  return least;
}

/** Gives the place of an element's centroid along Morton's curve. */
function curve({ vertices, elements, bounds }: ConnectedMesh): (element: number) => number {
  const extent = Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis]));
  // Not quite a power of two, so that the centroids of a regular mesh lie on no cell's border.
  const scale = (0.99371 * 2 ** CURVE_BITS) / extent;
  // Each byte with two zeros between its bits.
  const spread = new Float64Array(256);
  for (let i = 1; i < spread.length; i++) spread[i] = 8 * spread[i >> 1] + (i & 1);

  return (element) => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      let offset = 0;
      for (let i = 4 * element; i < 4 * element + 4; i++) {
        offset += (vertices[3 * elements[i] + axis] - bounds.min[axis]) / 4;
      }
      const cell = Math.floor(offset * scale);
      key += 2 ** axis * (8 ** 8 * spread[cell >> 8] + spread[cell & 255] || 0);
    }
    return key;
  };
}
