import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import type { Fingerprint } from "../../solver/fingerprint.ts";
import { toBytes } from "../../solver/store.ts";
import { appendTo, PARTIAL, remove, retrying, writeAtomically, writing } from "./disk.ts";

export const MANIFEST_FILE = ".maxwell-dg";

/**
 * Says whose results a folder holds, and which files they are, so that nothing else is ever
 * removed. Its first line is the case's fingerprint. Each file gets a line before it is made.
 */
export class Manifest {
  /** Absent in a folder that no run has used. */
  fingerprint?: Fingerprint;
  readonly files = new Set<string>();
  readonly #folder: string;
  readonly #path: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#path = join(folder, MANIFEST_FILE);
    if (!fs.existsSync(this.#path)) return;
    // What follows the last line break is empty, or was cut off by a kill.
    const [first, ...files] = fs.readFileSync(this.#path, "utf8").split("\n").slice(0, -1);
    for (const file of files) if (staysInside(file)) this.files.add(file);
    try {
      this.fingerprint = { ...(JSON.parse(first) as Fingerprint) };
    } catch {
      this.fingerprint = {};
    }
  }

  pathOf(file: string): string {
    if (staysInside(file)) return join(this.#folder, file);
    throw new InputError(`The file name "${file}" leads out of the folder of results.`);
  }

  /** Throws if the folder holds any of these files, or of an earlier run's. */
  requireUnused(names: readonly string[]): void {
    const found = [...names, ...this.files].find((name) => fs.existsSync(join(this.#folder, name)));
    if (found === undefined) return;
    throw new InputError(
      `This folder already holds results (${found}). Choose another with --out, ` +
        "go on with --resume, or replace them with --overwrite.",
      { file: this.#folder },
    );
  }

  /** Lists a file that is about to be written, clears its place, and gives its path. */
  claim(file: string): string {
    const path = this.pathOf(file);
    if (this.files.has(file)) return path;
    appendTo(this.#path, [toBytes(`${file}\n`)]);
    this.files.add(file);
    writing(path, () => retrying(() => fs.mkdirSync(dirname(path), { recursive: true })));
    remove(path);
    return path;
  }

  /** Writes a case's fingerprint, and removes every listed file but those to `keep`. */
  reset(fingerprint: Fingerprint, keep: readonly string[]): void {
    writing(this.#folder, () => fs.mkdirSync(this.#folder, { recursive: true }));
    for (const file of this.files) this.#remove(file + PARTIAL);
    for (const file of keep) this.files.delete(file);
    for (const file of this.files) this.#remove(file);
    this.files.clear();
    for (const file of keep) this.files.add(file);
    this.fingerprint = fingerprint;
    const lines = [JSON.stringify(fingerprint), ...keep, ""];
    writeAtomically(this.#path, [toBytes(lines.join("\n"))]);
  }

  #remove(file: string): void {
    const path = this.pathOf(file);
    remove(path);
    try {
      if (file.includes("/")) fs.rmdirSync(dirname(path));
    } catch {
      // The monitor's folder still holds something.
    }
  }
}

function staysInside(file: string): boolean {
  return file.split("/").every((part) => /^[^.\\:\n][^\\:\n]*$/.test(part));
}
