/** The command has Node's zlib, since `fflate` takes 5 ms to make its tables as it loads. */
import { inflateSync } from "node:zlib";
import type * as portable from "../../mesh/formats/inflate.ts";

export const inflateInto: typeof portable.inflateInto = (packed, target) => {
  try {
    const bytes = inflateSync(packed, { maxOutputLength: target.length || 1 });
    target.set(bytes);
    return bytes.length === target.length;
  } catch {
    return false;
  }
};
