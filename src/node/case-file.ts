import { closeSync, openSync, readSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Files, replacePaths } from "../case/files.ts";
import { MAX_CASE_BYTES, parseCase } from "../case/parse.ts";
import type { CaseOptions } from "../case/schema.ts";
import { MAX_TABLE_BYTES } from "../case/text/table.ts";
import { readMesh } from "./mesh-file.ts";
import { unreadable } from "./read-file.ts";

export const nodeFiles: Files = {
  readMesh,
  readBytes: (path) => readStart(path, MAX_TABLE_BYTES + 1),
};

/** Reads a case file, whose paths then lead from the working folder. See `parseCase`. */
export function readCase(path: string, settings?: readonly string[]): CaseOptions {
  const options = parseCase(readStart(path, MAX_CASE_BYTES + 1), path, settings);
  replacePaths(options, (file) =>
    isAbsolute(file) ? file : join(dirname(path), file.replaceAll("\\", "/")),
  );
  return options;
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
    throw unreadable(error, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
