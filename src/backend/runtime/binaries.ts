import type { Precision } from "../../physics/problem.ts";
import { decodeLzma } from "./lzma.ts";
import type { Build } from "./platform.ts";

/** Each is a chunk of its own, so that a page loads only the one that it uses. */
const EMBEDDED = {
  double: {
    plain: () => import("../generated/double-plain.ts"),
    relaxed: () => import("../generated/double-relaxed.ts"),
  },
  single: {
    plain: () => import("../generated/single-plain.ts"),
    relaxed: () => import("../generated/single-relaxed.ts"),
  },
};

/** Loads a build of the kernels, and gives the function that unpacks it. */
export async function loadBinary(
  precision: Precision,
  build: Build,
): Promise<() => Uint8Array<ArrayBuffer>> {
  const { DEFLATED } = await EMBEDDED[precision][build]();
  return () => decodeLzma(Uint8Array.from(atob(DEFLATED), (letter) => letter.charCodeAt(0)));
}
