/** Gives a case's parameters to the constants of the same names in a Gmsh script. */
import { writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { readBytes } from "./read-file.ts";

const COMMENT_OR_STRING = /\/\/[^\n]*|\/\*[^]*?\*\/|"[^"]*"/g;

/** A script with any of these depends on the folder that it lies in, so a copy will not do. */
const READS_FILES = /\b(Include|Merge|ShapeFromFile|ListFromFile|FileExists|Save)\b/;

/**
 * The words for Gmsh's command line, in place of the script's path. Gmsh itself sets what the script
 * declares with DefineConstant. A plain `L = 12;` would undo that, so it is blanked in a copy, which
 * goes into `folder`. A second script then refuses any value that was changed all the same.
 */
export async function scriptWith(
  file: string,
  constants: Readonly<Record<string, number>>,
  folder: string,
): Promise<string[]> {
  const source = (await readBytes(file)).toString("latin1");
  const code = source.replace(COMMENT_OR_STRING, blank);
  const names = Object.keys(constants);
  if (names.length === 0) return [resolve(file)];

  let copy = source;
  for (const name of READS_FILES.test(code) ? [] : names) {
    const [only, second] = code.matchAll(new RegExp(`\\b${name}\\s*[-+*/]?=(?!=)`, "g"));
    if (!only || second || !/(^|;)\s*$/.test(code.slice(0, only.index))) continue;
    const [statement] = /^\w+\s*=\s*[-+\d.e]+\s*;/i.exec(code.slice(only.index)) ?? [""];
    copy = copy.slice(0, only.index) + blank(statement) + copy.slice(only.index + statement.length);
  }
  const script = copy === source ? resolve(file) : join(folder, `copy of ${basename(file)}`);
  if (copy !== source) await writeFile(script, copy, "latin1");

  const check = join(folder, "parameters.geo");
  await writeFile(check, names.map((name) => checkOf(name, constants[name])).join(""));
  const numbers = names.flatMap((name) => ["-setnumber", name, String(constants[name])]);
  return [script, check, ...numbers];
}

/** Of the same length, and with the same lines. */
function blank(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** The name is in a string, since it may be one of Gmsh's own words. */
function checkOf(name: string, value: number): string {
  const fault =
    `the script sets ${name} itself, over the case's parameter. ` +
    `Declare it with DefineConstant[ ${name} = %g ], or rename one`;
  const found = `StringToName["${name}"]`;
  return `If (${found} != ${value})\n  Error("${fault}", ${found});\nEndIf\n`;
}
