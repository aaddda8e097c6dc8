/** The solver's own order of elements and corners. Both depend on the geometry alone. */
import type { ConnectedMesh } from "../mesh/mesh.ts";

/** A direction that no mesh's edges are likely to be at right angles to. */
const UPHILL = [1, Math.SQRT2, Math.E] as const;

/** Bits of each coordinate in a key of the curve. All three together fit in a double. */
const CURVE_BITS = 16;

/**
 * For each element, its four corners (0 to 3) in the order of their height along `UPHILL`. The two
 * sides of a face then list its vertices alike, also where they are a period apart.
 */
export function sortedCorners({ vertices, elements, bounds }: ConnectedMesh): Uint8Array {
  const heights = new Float64Array(vertices.length / 3);
  for (let i = 0; i < vertices.length; i++) {
    heights[Math.floor(i / 3)] += (vertices[i] - bounds.min[i % 3]) * UPHILL[i % 3];
  }
  const corners = new Uint8Array(elements.length);
  for (let first = 0; first < elements.length; first += 4) {
    for (let corner = 0; corner < 4; corner++) {
      const vertex = elements[first + corner];
      let rank = 0;
      for (let i = first; i < first + 4; i++) {
        if ((heights[elements[i]] - heights[vertex] || elements[i] - vertex) < 0) rank++;
      }
      corners[first + rank] = corner;
    }
  }
  return corners;
}

/** Gives the place of an element's centroid along Morton's curve, which keeps neighbours near. */
export function curve({ vertices, elements, bounds }: ConnectedMesh): (element: number) => number {
  const extent = Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis]));
  // Not quite a power of two, so that the centroids of a regular mesh lie on no cell's border.
  const scale = (0.99371 * 2 ** CURVE_BITS) / extent;
  const spread = new Float64Array(2 ** CURVE_BITS);
  for (let i = 1; i < spread.length; i++) spread[i] = 8 * spread[i >> 1] + (i & 1);

  return (element) => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      let offset = 0;
      for (let i = 4 * element; i < 4 * element + 4; i++) {
        offset += (vertices[3 * elements[i] + axis] - bounds.min[axis]) / 4;
      }
      key += 2 ** axis * spread[Math.floor(offset * scale)];
    }
    return key;
  };
}
