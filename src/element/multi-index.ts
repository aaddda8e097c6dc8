/** The exponents α of a product λ^α of barycentric coordinates: four, or three on a face. */
export type MultiIndex = readonly number[];

/** The dimension of the polynomials of a degree on a tetrahedron. */
export function volumeSize(degree: number): number {
  return ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
}

/** The dimension of the polynomials of a degree on a triangle. */
export function faceSize(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

/** All α with |α| = degree, in the order in which coefficients are stored: α₀ falls, then α₁, … */
export function multiIndices(degree: number, parts = 4): MultiIndex[] {
  if (parts === 1) return [[degree]];
  return Array.from({ length: degree + 1 }, (_, rest) =>
    multiIndices(rest, parts - 1).map((tail) => [degree - rest, ...tail]),
  ).flat();
}

/** The place of α in `multiIndices`. It does not depend on α₀. */
export function indexOf(alpha: MultiIndex): number {
  const third = alpha[alpha.length - 1];
  const last = alpha[alpha.length - 2] + third;
  const onFace = faceSize(last - 1) + third;
  return alpha.length === 3 ? onFace : volumeSize(alpha[1] + last - 1) + onFace;
}

/** α + by · eᵢ */
export function shift(alpha: MultiIndex, i: number, by: number): MultiIndex {
  return alpha.with(i, alpha[i] + by);
}

/** α! = α₀! α₁! …, or n! for a single n. */
export function factorial(...alpha: MultiIndex): number {
  let product = 1;
  for (const part of alpha) for (let factor = 2; factor <= part; factor++) product *= factor;
  return product;
}

/** For each coefficient of the trace on the face λ_f = 0, its place among the element's. */
export function traceIndices(degree: number, face: number): number[] {
  return multiIndices(degree, 3).map((t) => indexOf(t.toSpliced(face, 0, 0)));
}
