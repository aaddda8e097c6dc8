import { InputError } from "../../base/errors.ts";
import { utf8Bytes } from "../../base/text.ts";
import { checkLimit } from "../limits.ts";
import type { Mesh } from "../mesh.ts";
import { parseGambit } from "./gambit.ts";
import { parseGmsh } from "./gmsh.ts";
import { parseBinaryMedit, parseMedit } from "./medit.ts";
import { type NamedBytes, parseTetgen } from "./tetgen.ts";
import { parseVtu } from "./vtu.ts";

type Data = Uint8Array | string;
type Parser = (bytes: Uint8Array, file: string) => Mesh;

/** How much of a file's opening shows its format. */
const OPENING = 4096;

/** Each format by its opening, or failing that by its extension. */
const FORMATS: { opening: RegExp; extension: string; parse: Parser }[] = [
  { opening: /^[ \t]*\$(MeshFormat|Comments|NOD)/m, extension: "msh", parse: parseGmsh },
  { opening: /<VTKFile/, extension: "vtu", parse: parseVtu },
  { opening: /CONTROL\s+INFO|GAMBIT\s+NEUTRAL/, extension: "neu", parse: parseGambit },
  { opening: /^[ \t]*MeshVersionFormatted/im, extension: "mesh", parse: parseMedit },
  { opening: /^(\p{Cc}\0{3}|\0{3}\p{Cc})\p{Cc}{4}/u, extension: "meshb", parse: parseBinaryMedit },
];

/** Files that are easily taken for one of those formats. */
const LOOKALIKES: [RegExp, string][] = [
  [/^\s*$/, "The file is empty."],
  [/^\p{Cc}\uFFFD\p{Cc}|^PK\p{Cc}{2}/u, "The file is compressed. Unpack it first."],
  [/^version https:\/\/git-lfs/, "This is a Git LFS pointer. Fetch the mesh with git lfs pull."],
  [/^\s*<(!doctype html|html)/i, "This is a web page. Download the raw mesh file instead."],
  [/^\s*\(\d+ /, "This is a Fluent mesh, not Gmsh's. Convert it, for example with meshio."],
  [/^MFEM /, "This is an MFEM mesh, not Medit's. Save it from MFEM as .vtu."],
  [/^# vtk DataFile/, "This is a legacy VTK file. Save it as .vtu, in ParaView or with meshio."],
];

const TETGEN = /\.(node|ele|face)$/i;

/** The names of the other files that belong to a mesh file. Not all need exist. */
export function companionNames(name: string): string[] {
  const own = TETGEN.exec(name)?.[1];
  if (!own) return [];
  return ["node", "ele", "face"]
    .filter((extension) => extension !== own.toLowerCase())
    .flatMap((extension) => [extension, extension.toUpperCase()])
    .map((extension) => name.replace(TETGEN, `.${extension}`));
}

/**
 * Reads a mesh from a file's contents: Gmsh, Gambit, Medit, TetGen or VTU.
 * `companions` holds TetGen's other files, by name.
 */
export function parseMesh(data: Data, name: string, companions: Record<string, Data> = {}): Mesh {
  if (TETGEN.test(name)) return parseTetgenFiles(name, { ...companions, [name]: data });
  const fail = (reason: string): never => {
    throw new InputError(reason, { file: name });
  };
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase();
  if (extension === "geo") {
    fail("A .geo file is a script for Gmsh, not a mesh. Mesh it with gmsh -3, and use the .msh.");
  }
  const bytes = bytesOf(data, name);
  const opening = new TextDecoder().decode(bytes.subarray(0, OPENING));
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(opening));
  if (lookalike) fail(lookalike[1]);
  const format =
    FORMATS.find((candidate) => candidate.opening.test(opening)) ??
    FORMATS.find((candidate) => candidate.extension === extension) ??
    fail(
      "This is no mesh of a known format: Gmsh .msh, Gambit .neu, Medit .mesh, " +
        "TetGen .node and .ele, or VTK .vtu.",
    );
  return format.parse(bytes, name);
}

function parseTetgenFiles(name: string, files: Record<string, Data>): Mesh {
  const baseName = (path: string): string => path.split(/[/\\]/).pop()!.toLowerCase();
  const [node, ele, face] = ["node", "ele", "face"].map((extension): NamedBytes | undefined => {
    const wanted = name.replace(TETGEN, `.${extension}`);
    const file = [name, wanted, ...Object.keys(files)].find(
      (key) => Object.hasOwn(files, key) && baseName(key) === baseName(wanted),
    );
    if (file) return { bytes: bytesOf(files[file], file), file };
    if (extension === "face") return undefined;
    throw new InputError(`A TetGen mesh also needs ${wanted}, which is missing.`, { file: name });
  });
  return { ...parseTetgen(node!, ele!, face), file: name };
}

function bytesOf(data: Data | ArrayBuffer, file: string): Uint8Array {
  const contents = data instanceof ArrayBuffer ? new Uint8Array(data) : data;
  if (typeof contents !== "string" && !ArrayBuffer.isView(contents)) {
    throw new InputError("A mesh's contents must be a Uint8Array or a string.", { file });
  }
  checkLimit(contents.length, "bytes", { file });
  return utf8Bytes(contents, file);
}
