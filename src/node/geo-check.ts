// Gmsh's language can run programs and write files. Reading a mesh should do neither.
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
import { InputError } from "../base/errors.ts";
import { readBytes } from "./read-file.ts";

/** The words that are refused, by what they can do. */
const FORBIDDEN = {
  "can run another program": /^((NonBlocking)?System(Call)?|OnelabRun|ExternalProcess|Solver)$/,
  "can spell any command": /^(StringToName|S2N)$/,
  "can read a script unseen": /^(MergeWithBoundingBox|WatchFilePattern)$/,
  "can write files": /^(Print|Plugin|CreateDir|(Options|Session|Error|Log)FileName)$/,
};

/** Comments, strings, names and other signs, as Gmsh divides them. */
const TOKEN = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|"[^"]*"?|'[^']*'?|[A-Za-z_]\w*|[!-~]/g;

/** Gmsh passes over an untaken branch by looking for these, even in strings and comments. */
const BLOCK_END = /Else|EndIf|EndFor|Return/;

/** Gmsh cuts a longer string off, and reads the rest as commands. */
const LONGEST_STRING = 1000;

/** Files that Gmsh reads as data. Any other may be a script or a program. */
const GEOMETRY = /\.(step|stp|brep|iges|igs|stl)$/i;
const SCRIPT = /\.(geo|geo_unrolled|pos|msh)$/i;

interface Token {
  text: string;
  at: number;
}

/** Refuses a script that could do more than make a mesh, or that reads one which could. */
export async function checkGeo(file: string, seen = new Set<string>()): Promise<void> {
  const source = (await readBytes(file)).toString("latin1");
  // A linked file's includes lead from where the link is.
  const identity = `${realpathSync(dirname(file))} ${realpathSync(file)}`;
  if (seen.has(identity)) return;
  seen.add(identity);
  for (const { name, merged } of filesRead(source, file)) {
    const path = isAbsolute(name) ? name : dirname(file) + sep + name;
    if (merged && (GEOMETRY.test(path) || (await isMesh(path)))) await checkOptions(path, seen);
    else await checkGeo(path, seen);
  }
  await checkOptions(file, seen);
}

/** Gmsh also runs `NAME.opt` when it opens `NAME`. */
async function checkOptions(file: string, seen: Set<string>): Promise<void> {
  if (existsSync(`${file}.opt`)) await checkGeo(`${file}.opt`, seen);
}

async function isMesh(path: string): Promise<boolean> {
  return (
    /\.msh$/i.test(path) && (await readBytes(path)).toString("latin1", 0, 11) === "$MeshFormat"
  );
}

/** Checks one script's own text, and lists the files that it includes or merges. */
function filesRead(source: string, file: string): { name: string; merged: boolean }[] {
  const refuse = (at: number, reason: string): never => {
    const line = source.slice(0, at).split("\n").length;
    const cure = "Remove it, or mesh the script yourself with gmsh -3 and use the .msh file.";
    throw new InputError(`${reason} ${cure}`, { file, line });
  };
  if (source.includes("\0")) {
    const reason = "Gmsh cannot read a script that is binary or in UTF-16. Save it as UTF-8.";
    throw new InputError(reason, { file });
  }
  const tokens: Token[] = [];
  let ambiguous: number | undefined;
  for (const { 0: text, index: at } of source.matchAll(TOKEN)) {
    const [string, comment] = [/^["']/.test(text), /^\/[/*]/.test(text)];
    if (!comment) tokens.push({ text, at });
    if (string && text.length > LONGEST_STRING) ambiguous ??= at;
    if ((string || comment) && BLOCK_END.test(text)) ambiguous ??= at;
    if ((string || comment) && ambiguous !== undefined && mentionsCommand(text)) {
      refuse(ambiguous, "Gmsh could read commands in this string or comment, or in a later one.");
    }
  }

  const files: { name: string; merged: boolean }[] = [];
  let printing = false;
  tokens.forEach(({ text, at }, i) => {
    const [next, second] = [tokens[i + 1]?.text ?? "", tokens[i + 2]?.text];
    const literal = second === ";" ? /^["']([^]*)["']$/.exec(next)?.[1] : undefined;
    const name = Buffer.from(literal ?? "", "latin1").toString();
    const power = Object.entries(FORBIDDEN).find(([, words]) => words.test(text))?.[0];
    if (power) refuse(at, `${text} ${power}.`);
    if (text === "Save" && !/^[\w -][\w .-]*\.msh$/.test(name)) {
      refuse(at, "Save may only write a .msh file beside the script.");
    }
    printing = text === "Printf" || (printing && text !== ";");
    if (printing && text === ")" && next === ">") refuse(at, "Printf with > writes a file.");
    if (text !== "Include" && text !== "Merge") return;
    if (!name) refuse(at, `${text} needs a plain "file name" here, so that it can be checked.`);
    // A .msh file may be written by Save after it has been checked.
    const merged = text === "Merge";
    if (merged ? !GEOMETRY.test(name) && !SCRIPT.test(name) : /\.msh$/i.test(name)) {
      refuse(at, `${text} of this kind of file can run commands.`);
    }
    files.push({ name, merged });
  });
  return files;
}

function mentionsCommand(text: string): boolean {
  const patterns = [/^(Include|Merge|Save|Printf)$/, ...Object.values(FORBIDDEN)];
  return patterns.some(({ source }) => new RegExp(`${source.slice(1, -1)}\\b`).test(text));
}
