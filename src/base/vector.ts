/** A point or a vector in space. */
export type Vec3 = readonly [number, number, number];

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(a: Vec3): Vec3 {
  return scale(a, 1 / norm(a));
}

/** The `index`-th vector of an array of x, y, z triples. */
export function vectorAt(triples: ArrayLike<number>, index: number): Vec3 {
  return [triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]];
}

/** For messages: `(0.25, 1, -3e-9)`. */
export function formatVector(a: Vec3): string {
  return `(${a.map((component) => Number(component.toPrecision(6))).join(", ")})`;
}
