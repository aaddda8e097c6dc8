import { readFileSync, statSync } from "node:fs";
import type { Meshing } from "../case/files.ts";
import { gmshKindOf } from "../mesh/formats/foreign.ts";
import { parseWithSiblings } from "../mesh/formats/read.ts";
import { checkLimit } from "../mesh/limits.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { meshWithGmsh } from "./gmsh.ts";
import { readBytes, unreadable } from "./read-file.ts";

/** Reads a mesh with its other files, or has Gmsh mesh a script or a CAD model with curved elements of `degree`. */
export async function readMesh(path: string, degree = 4, meshing?: Meshing): Promise<Mesh> {
  const kind = gmshKindOf(path);
  if (kind) return meshWithGmsh(path, kind, degree, meshing);
  return parseWithSiblings(await readBytes(path), path, readSibling);
}

export function readSibling(file: string): Uint8Array | undefined {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (!found?.isFile()) return undefined;
    checkLimit(found.size, "bytes", { file });
    return readFileSync(file);
  } catch (error) {
    throw unreadable(error, file);
  }
}
