/** What a folder of fabrication files says of a board: its layers, its materials and its ports. Lengths are in mm. */
import { layoutText } from "../../mesh/layout/drawing.ts";
import { isDxf } from "../../mesh/layout/dxf.ts";
import { isGdsii } from "../../mesh/layout/gdsii.ts";
import type { Point } from "../../mesh/layout/plane.ts";
import { isExcellon } from "../../mesh/layout/read.ts";

export interface FolderFile {
  /** As the case is to name it. */
  path: string;
  bytes: Uint8Array;
}

export interface Dielectric {
  thickness: number;
  epsilon: number;
  lossTangent: number;
}

export interface Survey {
  /** From the top down. */
  copper: FolderFile[];
  /** Under each layer of copper but the last, if a file gives them. */
  dielectrics?: Dielectric[];
  outline?: FolderFile;
  drills: FolderFile[];
  /** The places of the parts that are called SP1, SP2 and so on. */
  ports: Point[];
}

export const FR4 = { epsilon: 4.3, lossTangent: 0.02 };

/** Where a file does not say what it is: the names that KiCad, Altium and Eagle give. */
const NAMES = {
  top: /(F[._]Cu|(?<![a-z])top([_ -]?(copper|layer))?)\.\w+$|\.(gtl|cmp)$/i,
  inner: /(?:In(\d+)[._]Cu\.\w+|\.(?:g|gp|gl)(\d+)l?)$/i,
  bottom: /(B[._]Cu|(?<![a-z])bot(tom)?([_ -]?(copper|layer))?)\.\w+$|\.(gbl|sol)$/i,
  outline: /(Edge[._]Cuts|outline|profile)\.\w+$|\.(gko|gm1|gml)$/i,
  other: /mask|paste|silk|legend/i,
};

export function surveyOf(files: readonly FolderFile[]): Survey {
  const texts = files.map((file) => ({ ...file, text: layoutText(file.bytes, file.path) }));
  const gerbers = texts
    .filter(({ text }) => /%\s*FS/.test(text))
    .map((file) => ({ ...file, role: /\.FileFunction,([^*]*)/.exec(file.text)?.[1] }));
  const copper = gerbers
    .filter((file) => depthOf(file) !== undefined)
    .sort((a, b) => depthOf(a)! - depthOf(b)!);
  const drawing = texts.find(({ bytes, text }) => isGdsii(bytes) || isDxf(text));
  const dielectrics = texts.map(({ text }) => stackOf(text)).find((stack) => stack.length > 0);
  return {
    // A stack that ends on a ground plane leaves out what that shields.
    copper:
      copper.length > 0
        ? copper.slice(0, dielectrics && dielectrics.length + 1)
        : drawing
          ? [drawing]
          : [],
    dielectrics,
    outline: gerbers.find(({ role, path }) =>
      role ? role.startsWith("Profile") : NAMES.outline.test(path),
    ),
    drills: texts.filter(({ text }) => isExcellon(text)),
    ports: texts.flatMap(({ path, text }) => (/pos\.csv$/i.test(path) ? portsOf(text) : [])),
  };
}

/** Orders the layers of copper from the top. Other files have none. */
function depthOf({ path, role }: { path: string; role?: string }): number | undefined {
  if (role) return role.startsWith("Copper") ? Number(/L(\d+)/.exec(role)?.[1]) : undefined;
  const name = path.split("/").at(-1)!;
  if (NAMES.other.test(name)) return undefined;
  const inner = NAMES.inner.exec(name);
  if (inner) return 1 + Number(inner[1] ?? inner[2]);
  return NAMES.top.test(name) ? 1 : NAMES.bottom.test(name) ? 1000 : undefined;
}

/** From a Gerber job file, or the stackup.json of gerber2ems. Each takes half of an inner copper's thickness. */
function stackOf(text: string): Dielectric[] {
  let entries: Record<string, unknown>[];
  try {
    const { layers, MaterialStackup } = JSON.parse(text);
    entries = [...(layers ?? MaterialStackup)].map((entry) => ({ ...entry }));
  } catch {
    return [];
  }
  const number = (...values: unknown[]): number =>
    values.map(Number).find((value) => value > 0) ?? 0;
  const thickness = (entry: Record<string, unknown>): number =>
    number(entry.thickness, entry.Thickness);
  const coppers = entries.flatMap(({ type, Type }, i) =>
    /^copper$/i.test(`${type ?? Type}`) ? i : [],
  );
  const half = (k: number): number =>
    k > 0 && k < coppers.length - 1 ? thickness(entries[coppers[k]]) / 2 : 0;
  return coppers.slice(1).map((end, k) => {
    const between = entries.slice(coppers[k] + 1, end);
    const [thickest = {}] = between.toSorted((a, b) => thickness(b) - thickness(a));
    return {
      thickness: between.reduce((sum, entry) => sum + thickness(entry), half(k) + half(k + 1)),
      epsilon: number(thickest.epsilon, thickest.DielectricConstant, FR4.epsilon),
      lossTangent: number(thickest.lossTangent, thickest.LossTangent, FR4.lossTangent),
    };
  });
}

/** KiCad's position file has a part's name first, and its x and y fourth and fifth. */
function portsOf(text: string): Point[] {
  return text
    .split("\n")
    .map((line) => line.replaceAll('"', "").split(","))
    .filter(([name]) => /^SP\d+$/.test(name))
    .sort(([a], [b]) => Number(a.slice(2)) - Number(b.slice(2)))
    .map(([, , , x, y]): Point => [Number(x), Number(y)])
    .filter((point) => point.every(Number.isFinite));
}
