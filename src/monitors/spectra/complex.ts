export * from "../../base/complex.ts";

/** Complex values at one frequency. */
export interface Phasors {
  re: Float64Array;
  im: Float64Array;
}
