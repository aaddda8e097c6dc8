import { utf8Bytes } from "../../base/text.ts";
import { checkLimit } from "../limits.ts";
import type { Mesh } from "../mesh.ts";
import { parseGmsh } from "./gmsh.ts";

type Data = Uint8Array | string;

/** Reads a mesh from a file's contents. `companions` holds TetGen's other files, by name. */
export function parseMesh(data: Data, name: string, _companions: Record<string, Data> = {}): Mesh {
  checkLimit(data.length, "bytes", { file: name });
  return parseGmsh(utf8Bytes(data, name), name);
}
