import { InputError } from "../../base/errors.ts";
import { utf8Bytes } from "../../base/text.ts";
import { checkLimit } from "../limits.ts";
import type { Mesh } from "../mesh.ts";
import { parseAbaqus } from "./abaqus.ts";
import { conversionCommand, gmshKindOf, unknownFormat } from "./foreign.ts";
import { parseGambit } from "./gambit.ts";
import { parseGmsh } from "./gmsh.ts";
import { parseBinaryMedit, parseMedit } from "./medit.ts";
import { parseNastran } from "./nastran.ts";
import { baseName, type OpenSibling } from "./siblings.ts";
import { type NamedBytes, parseTetgen } from "./tetgen.ts";
import { parseVtu } from "./vtu.ts";

type Data = Uint8Array | string;
type Parser = (bytes: Uint8Array, file: string, open: OpenSibling) => Mesh;

/** How much of a file's opening shows its format. */
const OPENING = 4096;

/** Each format by its opening, or failing that by its extension. */
const FORMATS: { opening: RegExp; extension: string; parse: Parser }[] = [
  { opening: /^[ \t]*\$(MeshFormat|Comments|NOD)/m, extension: "msh", parse: parseGmsh },
  { opening: /<VTKFile/, extension: "vtu", parse: parseVtu },
  { opening: /CONTROL\s+INFO|GAMBIT\s+NEUTRAL/, extension: "neu", parse: parseGambit },
  { opening: /^[ \t]*MeshVersionFormatted/im, extension: "mesh", parse: parseMedit },
  { opening: /^(\p{Cc}\0{3}|\0{3}\p{Cc})\p{Cc}{4}/u, extension: "meshb", parse: parseBinaryMedit },
  { opening: /^\*(heading|node)\b/im, extension: "inp", parse: parseAbaqus },
  { opening: /^(BEGIN +BULK|GRID\*?[ ,\t]+\d)/im, extension: "bdf", parse: parseNastran },
];

/** Files that are easily taken for one of those formats. */
const LOOKALIKES: [RegExp, string][] = [
  [/^\s*$/, "The file is empty."],
  [/^\p{Cc}\uFFFD\p{Cc}|^PK\p{Cc}{2}/u, "The file is compressed. Unpack it first."],
  [/^version https:\/\/git-lfs/, "This is a Git LFS pointer. Fetch the mesh with git lfs pull."],
  [/^\s*<(!doctype html|html)/i, "This is a web page. Download the raw mesh file instead."],
  [
    /^\s*\(\d+ /,
    "This is a Fluent mesh, not Gmsh's. Convert it with: meshio convert -i ansys old.msh new.vtu",
  ],
  [/^MFEM /, "This is an MFEM mesh, not Medit's. Save it from MFEM as .vtu."],
  [/^# vtk DataFile/, "This is a legacy VTK file. Give it the ending .vtk, or save it as .vtu."],
];

const TETGEN = /\.(node|ele|face)$/i;

/** The other files that belong to a mesh file by its name alone. Not all need exist. */
export function companionNames(name: string): string[] {
  const own = TETGEN.exec(name)?.[1];
  if (!own) return [];
  return ["node", "ele", "face"]
    .filter((extension) => extension !== own.toLowerCase())
    .flatMap((extension) => [extension, extension.toUpperCase()])
    .map((extension) => name.replace(TETGEN, `.${extension}`));
}

/**
 * Reads a mesh from a file's contents: Gmsh, Gambit, Medit, TetGen, VTU, Abaqus or Nastran.
 * `companions` holds its other files by name: TetGen's, Gmsh's split partitions or a .pvtu file's pieces.
 */
export function parseMesh(data: Data, name: string, companions: Record<string, Data> = {}): Mesh {
  return parseWithSiblings(data, name, (wanted) => {
    const key = [wanted, ...Object.keys(companions)].find(
      (key) =>
        Object.hasOwn(companions, key) &&
        baseName(key).toLowerCase() === baseName(wanted).toLowerCase(),
    );
    return key === undefined ? undefined : bytesOf(companions[key], key);
  });
}

/** `parseMesh`, with the other files opened only as they are needed. */
export function parseWithSiblings(data: Data, name: string, open: OpenSibling): Mesh {
  const fail = (reason: string): never => {
    throw new InputError(reason, { file: name });
  };
  const openText: OpenSibling = (other) => {
    const contents = open(other);
    return contents && bytesOf(contents, other);
  };
  const bytes = bytesOf(data, name);
  if (TETGEN.test(name)) return parseTetgenFiles({ bytes, file: name }, openText);
  const kind = gmshKindOf(name);
  if (kind) fail(`Only Gmsh reads ${kind.what}. Convert it with: ${conversionCommand(name)}`);
  const opening = new TextDecoder().decode(bytes.subarray(0, OPENING));
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(opening));
  if (lookalike) fail(lookalike[1]);
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase().replace(/^nas$/, "bdf");
  const format =
    FORMATS.find((candidate) => candidate.opening.test(opening)) ??
    FORMATS.find((candidate) => candidate.extension === extension) ??
    fail(unknownFormat(name));
  return format.parse(bytes, name, openText);
}

function parseTetgenFiles(given: NamedBytes, open: OpenSibling): Mesh {
  const [node, ele, face] = ["node", "ele", "face"].map((extension): NamedBytes | undefined => {
    const names = [extension, extension.toUpperCase()].map((ending) =>
      given.file.replace(TETGEN, `.${ending}`),
    );
    if (given.file.toLowerCase().endsWith(extension)) return given;
    for (const file of names) {
      const bytes = open(file);
      if (bytes) return { bytes, file };
    }
    if (extension === "face") return undefined;
    const reason = `A TetGen mesh also needs ${names[0]}, which is missing.`;
    throw new InputError(reason, { file: given.file });
  });
  return { ...parseTetgen(node!, ele!, face), file: given.file };
}

function bytesOf(data: Data | ArrayBuffer, file: string): Uint8Array {
  const contents = data instanceof ArrayBuffer ? new Uint8Array(data) : data;
  if (typeof contents !== "string" && !ArrayBuffer.isView(contents)) {
    throw new InputError("A mesh's contents must be a Uint8Array or a string.", { file });
  }
  checkLimit(contents.length, "bytes", { file });
  return utf8Bytes(contents, file);
}
