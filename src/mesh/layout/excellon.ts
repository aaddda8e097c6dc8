/** Excellon drill files, and XNC, which is their strict subset. */
import { InputError } from "../../base/errors.ts";
import { checkPoints, quoted } from "./drawing.ts";
import { plus, type Point, times } from "./plane.ts";

/** Lengths are in the mesh's unit. */
export interface Hole {
  at: Point;
  /** The other end of a slot. */
  end?: Point;
  diameter: number;
  isPlated: boolean;
}

export interface Drills {
  holes: Hole[];
  /** Of blind or buried vias: the copper layers that they join, counted from 1 at the top. */
  span?: [number, number];
}

/** The size in metres, and the digits before and after the point unless the file says otherwise. */
const UNITS = { METRIC: [1e-3, 3, 3], INCH: [25.4e-3, 2, 4] };

/** Commands for the machine, and the header's own marks. */
const IGNORED =
  /^(%|M48|M95|M0[0169]|M47.*|FMAT,\d|VER,\d|DETECT,\w+|ATC,\w+|TCST,\w+|OSTOP,\w+|BLKD,\w+|SBK,\w+|G40|[FS]\d+|R,\w+)$/;

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)`;
const PLACE = `(?:X(${NUMBER}))?(?:Y(${NUMBER}))?`;
const MOVE = new RegExp(`^(?:G0?([01])|R(\\d+))?${PLACE}(G85${PLACE})?(?:F\\d+)?$`);

/** `unit` is the mesh's, in metres. */
export function readExcellon(text: string, file: string, unit: number): Drills {
  const drills: Drills = { holes: [] };
  const tools = new Map<number, Pick<Hole, "diameter" | "isPlated">>();
  let tool: Pick<Hole, "diameter" | "isPlated"> | undefined;
  let units: number[] | undefined;
  let digits: number[] | undefined;
  let isPlated = !/NPTH[^/\\]*$/i.test(file);
  let [keepsLeading, isIncremental, isRouting, isDown] = [false, false, false, false];
  let at: Point = [0, 0];

  const scale = (): number => {
    if (units) return units[0] / unit;
    throw new InputError("A length comes before the unit. Put METRIC or INCH after M48.");
  };
  const length = (figure: string): number => {
    const factor = scale();
    if (figure.includes(".")) return Number(figure) * factor;
    const [whole, decimals] = digits ?? units!.slice(1);
    const count = figure.replace(/\D/g, "").length;
    return Number(figure) * 10 ** (keepsLeading ? whole - count : -decimals) * factor;
  };
  const place = (from: Point, isRelative: boolean, ...figures: (string | undefined)[]): Point => {
    const [x, y] = figures.map((figure, axis) =>
      figure ? length(figure) + (isRelative ? from[axis] : 0) : from[axis],
    );
    return [x, y];
  };
  const drill = (at: Point, end?: Point): void => {
    if (!tool) throw new InputError("No tool is selected before this hole.");
    drills.holes.push({ ...tool, at, ...(end && { end }) });
  };

  const comment = (note: string): void => {
    const [, whole, decimals] = /FORMAT=\{?(\d):(\d)/.exec(note) ?? [];
    if (whole) digits = [Number(whole), Number(decimals)];
    const [, plating] =
      /(?:TYPE=|Function,)(NON_?PLATED|PLATED)/.exec(note.replace("FUNCTION", "Function")) ?? [];
    if (plating) isPlated = plating === "PLATED";
    const [, from, to] = /FILEFUNCTION,PLATED,(\d+),(\d+),(BLIND|BURIED)/.exec(note) ?? [];
    if (from) drills.span = [Number(from), Number(to)];
  };

  const selectTool = (number: number, settings: string): void => {
    const diameter = Number(/C([\d.]+)/.exec(settings)?.[1]);
    if (diameter >= 0) tools.set(number, { diameter: diameter * scale(), isPlated });
    tool = tools.get(number);
    if (!tool && number > 0)
      throw new InputError(
        `Tool T${number} has no diameter. Define it after M48, as in T${number}C0.3.`,
      );
  };

  const command = (word: string): void => {
    const [, number, settings] = /^T(\d+)((?:[BCFHSZ][\d.]+)*)$/.exec(word) ?? [];
    if (number) return selectTool(Number(number), settings);
    if (/^(METRIC|INCH|M7[12])(,|$)/.test(word)) {
      units = /^(INCH|M72)/.test(word) ? UNITS.INCH : UNITS.METRIC;
      if (/,[LT]Z/.test(word)) keepsLeading = word.includes(",LZ");
      digits =
        /,(0+)\.(0+)/
          .exec(word)
          ?.slice(1)
          .map(({ length }) => length) ?? digits;
    } else if (/^(G9[01]|ICI(,ON|,OFF)?)$/.test(word)) isIncremental = !/G90|OFF/.test(word);
    else if (/^(G0?5|G81)$/.test(word)) isRouting = false;
    else if (/^M1[567]$/.test(word)) isDown = word === "M15";
    else if (!IGNORED.test(word) && !/^G93X0+Y0+$/.test(word)) move(word);
  };

  const move = (word: string): void => {
    const [whole, mode, repeats, x, y, slot, ...far] = MOVE.exec(word) ?? [];
    if (!whole) {
      const isArc = /^G0?[23](?!\d)/.test(word);
      throw new InputError(
        isArc
          ? "A slot along an arc is not read. Remove it, or draw it in straight parts."
          : `${quoted(word)} is no Excellon command.`,
      );
    }
    isRouting ||= mode !== undefined;
    if (mode === "0") isDown = false;
    if (repeats) {
      checkPoints(drills.holes.length + Number(repeats), {});
      const step = place([0, 0], true, x, y);
      for (let i = 1; i <= Number(repeats); i++) drill(plus(at, step, i));
      at = plus(at, times(step, Number(repeats)));
    } else if (x ?? y) {
      const from = at;
      at = place(from, isIncremental, x, y);
      if (slot) drill(at, (at = place(at, isIncremental, ...far)));
      else if (!isRouting) drill(at);
      else if (isDown) drill(from, at);
    }
  };

  const lines = text.toUpperCase().split("\n");
  for (const [index, line] of lines.entries()) {
    const [word, ...notes] = line.replace(/\s/g, "").split(";");
    if (word === "M30" || (word === "M00" && !lines.includes("M30"))) return drills;
    try {
      comment(notes.join());
      if (word) command(word);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.reason, { file, line: index + 1 })
        : error;
    }
  }
  throw new InputError("The file ends without M30, so it is cut short or is no drill file.", {
    file,
    line: lines.length,
  });
}
