import { closeSync, openSync, readSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../base/errors.ts";
import type { Files } from "../case/files.ts";
import { MAX_CASE_BYTES, parseCase } from "../case/parse.ts";
import type { CaseOptions } from "../case/schema.ts";
import { MAX_TABLE_BYTES } from "../case/text/table.ts";
import { readMesh } from "./mesh-file.ts";

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "You have no permission to read this file.",
};

export const nodeFiles: Files = {
  readMesh,
  readBytes: (path) => readStart(path, MAX_TABLE_BYTES + 1),
};

/** Reads a case file, whose paths then lead from the working folder. See `parseCase`. */
export function readCase(path: string, settings?: readonly string[]): CaseOptions {
  const options = parseCase(readStart(path, MAX_CASE_BYTES + 1), path, settings);
  rebasePaths(options, dirname(path));
  return options;
}

/** A case names its files with the key `file`, wherever it stands. */
function rebasePaths(value: unknown, folder: string): void {
  if (typeof value !== "object" || value === null) return;
  if ("file" in value && typeof value.file === "string" && !isAbsolute(value.file)) {
    value.file = join(folder, value.file.replaceAll("\\", "/"));
  }
  for (const inner of Object.values(value)) rebasePaths(inner, folder);
}

/** At most `limit` bytes, also from a pipe, whose size is not known. */
function readStart(path: string, limit: number): Uint8Array {
  const bytes = new Uint8Array(limit);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    let length = 0;
    for (let read = -1; read !== 0 && length < limit; length += read) {
      read = readSync(descriptor, bytes, length, limit - length, null);
    }
    return bytes.subarray(0, length);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(REASONS[code ?? ""] ?? `It cannot be read: ${message}`, { file: path });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
