import { InputError } from "./errors.ts";

/** The text of a file in UTF-8 or UTF-16, without a byte-order mark and with `\n` line ends. */
export function decodeText(data: Uint8Array | string, file?: string): string {
  const text = typeof data === "string" ? data : decode(data, file);
  return text.replace(/^\uFEFF+/, "").replace(/\r{1,2}\n|\r/g, "\n");
}

/** The bytes of a file that may be binary, with any text in UTF-8 and no byte-order mark. */
export function utf8Bytes(data: Uint8Array | string, file?: string): Uint8Array {
  if (typeof data === "string" || encodingOf(data, file) !== "utf-8") {
    return new TextEncoder().encode(decodeText(data, file));
  }
  let start = 0;
  while (data[start] === 0xef && data[start + 1] === 0xbb && data[start + 2] === 0xbf) start += 3;
  return new Uint8Array(data.buffer, data.byteOffset + start, data.length - start);
}

function decode(bytes: Uint8Array, file?: string): string {
  const encoding = encodingOf(bytes, file);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [valid] = new TextDecoder(encoding).decode(bytes).split("\uFFFD", 1);
    throw new InputError(
      `This line is not valid ${encoding.toUpperCase()}: the file is damaged or in a legacy ` +
        "code page. Save it as UTF-8.",
      { file, line: valid.split("\n").length },
    );
  }
}

/** Without a mark, UTF-16 shows in the zero halves of the ASCII characters that open a file. */
function encodingOf([a, b, c, d]: Uint8Array, file?: string): string {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe)) {
    throw new InputError("The file is in UTF-32. Save it as UTF-8.", { file });
  }
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return "utf-8";
}
