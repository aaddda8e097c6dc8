import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError } from "../base/errors.ts";
import { checkLimit } from "../mesh/limits.ts";

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "You have no permission to read this file.",
};

/** The error to show for a file that the system would not read. */
export function unreadable(error: unknown, file: string): InputError {
  if (error instanceof InputError) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(REASONS[code] ?? `It cannot be read: ${message}`, { file });
}

/** A file's bytes, within the limit for meshes. It may be a pipe, whose size is not known. */
export async function readBytes(file: string): Promise<Buffer> {
  try {
    checkLimit((await stat(file)).size, "bytes", { file });
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
      checkLimit((length += chunk.length), "bytes", { file });
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw unreadable(error, file);
  }
}
