/**
 * The kernels are built twice: plain, and with relaxed SIMD's fused multiply-add. The two are much
 * alike, so they are stored in alternate slices, and the second adds a fifth to the compressed size.
 */
export const BUILDS = ["plain", "relaxed"] as const;
export type Build = (typeof BUILDS)[number];

/** Short enough for deflate to look back over two of them. */
const SLICE = 2 ** 13;

/** Where the byte `at` of a build lies in the store. */
export function storedAt(build: Build, at: number): number {
  return at + (Math.floor(at / SLICE) + BUILDS.indexOf(build)) * SLICE;
}
