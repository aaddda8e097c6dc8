import { readFile } from "node:fs/promises";
import { parseMesh } from "../mesh/formats/read.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** Reads a mesh file. */
export async function readMesh(path: string): Promise<Mesh> {
  return parseMesh(await readFile(path), path);
}
