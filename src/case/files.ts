import { InputError, type Key } from "../base/errors.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** How the files that a case names are read. */
export interface Files {
  /** For a file that has yet to be meshed: the `degree` of the curved elements, and a script's `constants`. */
  readMesh(path: string, degree?: number, constants?: Record<string, number>): Mesh | Promise<Mesh>;
  readBytes(path: string): Uint8Array;
}

/** Places an error that has no line within a file at the `key` that names the file. */
export function blameKey(key: Key, error: unknown): unknown {
  const isPlaced = !(error instanceof InputError) || error.place.line;
  return isPlaced ? error : new InputError(error.message, { key });
}
