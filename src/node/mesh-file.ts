import { existsSync } from "node:fs";
import { companionNames, parseMesh } from "../mesh/formats/read.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { meshGeo } from "./geo.ts";
import { readBytes } from "./read-file.ts";

/** Reads a mesh file with its companions, or has Gmsh mesh a .geo script. */
export async function readMesh(path: string): Promise<Mesh> {
  if (/\.geo$/i.test(path)) return meshGeo(path);
  const data = await readBytes(path);
  const companions: Record<string, Uint8Array> = {};
  for (const name of companionNames(path)) {
    if (existsSync(name)) companions[name] = await readBytes(name);
  }
  return parseMesh(data, path, companions);
}
