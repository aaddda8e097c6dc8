/** Where the fields are read, and what comes back. */

/** Points, each given by its element and its barycentric coordinates there. */
export interface Sites {
  /** In the mesh's own numbering; −1 for a point outside, whose values are NaN. */
  elements: Int32Array;
  /** Four for each point, in the order of its element's corners in the mesh. */
  barycentric: Float64Array;
}

/** A sample is E, H, curl E and curl H, each as x, y, z in SI units. */
export const VALUES_PER_SAMPLE = 12;

/** Absolute L² norms over the mesh, in SI units. */
export interface Norms {
  E: number;
  H: number;
  curlE: number;
  curlH: number;
}

export interface Errors extends Norms {
  postprocessed: Norms;
}
