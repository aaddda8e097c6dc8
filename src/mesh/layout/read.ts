/** Reads a layout file, which is known by its contents. */
import { InputError } from "../../base/errors.ts";
import { type Drawing, layoutText } from "./drawing.ts";
import { isDxf, readDxf } from "./dxf.ts";
import { isGdsii, readGdsii } from "./gdsii.ts";
import { readGerber } from "./gerber.ts";

/** A file, and for DXF and GDSII the part of it that is meant. */
export interface LayoutFile {
  file: string;
  layer?: string | number;
  cell?: string;
}

export function isExcellon(text: string): boolean {
  return /^\s*M48\s*$/m.test(text.slice(0, 10_000));
}

/** `unit` is the mesh's, in metres. */
export function readLayout(
  bytes: Uint8Array,
  { file, layer, cell }: LayoutFile,
  unit: number,
): Drawing {
  if (isGdsii(bytes)) return readGdsii(bytes, file, unit, layer?.toString(), cell);
  const text = layoutText(bytes, file);
  if (isDxf(text)) return readDxf(text, file, unit, layer?.toString());
  if (isExcellon(text)) throw new InputError('This is a drill file. Give it as "drill".', { file });
  if (!/%\s*FS|D0?[123]\*/.test(text)) {
    throw new InputError(
      "This is no Gerber, DXF or GDSII file. Export the layer as one of those.",
      { file, line: 1 },
    );
  }
  return readGerber(text, file, unit);
}
