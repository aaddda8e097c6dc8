/** Tables of n and k, or of ε′ and ε″, against wavelength, frequency or energy. */
import { inFile, InputError } from "../../base/errors.ts";
import { decodeText } from "../../base/text.ts";
import {
  type Curve,
  fromIndex,
  interpolated,
  type Measurement,
} from "../../physics/fit/measurement.ts";
import { inHertz } from "../units.ts";
import { spectralUnit } from "./headings.ts";
import { readDatabaseFile } from "./refractiveindex.ts";
import { readTable, type Table } from "./table.ts";

/** Headings, in lower case with letters, digits and primes alone, and with "eps" for ε. */
const QUANTITIES = {
  n: /^(n|ren|nre(al)?|realn|(refractive)?index(n)?)$/,
  k: /^(k|κ|kappa|imn|nim(ag)?|imagn|extinction(coefficient)?k?)$/,
  real: /^(epsr?('|1|re|real)?|re(al)?epsr?|e'|e1|er|dk)$/,
  imaginary: /^(epsr?(''|2|i|im|imag|imaginary)|im(ag|aginary)?epsr?|e''|e2)$/,
  tangent: /^(tan(d|δ|delta)|losstangent|df)$/,
};

type Quantity = keyof typeof QUANTITIES;

/** `columns` stands in for the file's headings, such as ["nm", "n", "k"]. */
export function readOpticalConstants(
  bytes: Uint8Array,
  file: string,
  columns?: readonly string[],
): Measurement {
  const text = decodeText(bytes, file);
  if (/^DATA\s*:/m.test(text)) return inFile(file, () => readDatabaseFile(text, file));
  const curves: Partial<Record<Quantity, Curve>> = {};
  const notes = new Set<string>();
  for (const block of blocks(text)) {
    // The second block keeps its own k.
    const given = columns && curves.n ? [columns[0], "k"] : columns;
    const table = withHeadings(readTable(block, file), file, given);
    for (const note of skippedColumns(table, file)) notes.add(note);
    addCurves(curves, table, file);
  }
  const { n, k, real, imaginary, tangent } = curves;
  if (n) return { ...inFile(file, () => fromIndex(n, k)), notes: [...notes] };
  if (!real) throw new InputError(`It has no column of n or of ε′. ${NAME_THEM}`, { file });
  return {
    range: real.range,
    frequencies: real.frequencies,
    notes: [...notes],
    permittivity: (f) => [real.at(f), imaginary?.at(f) ?? real.at(f) * (tangent?.at(f) ?? 0)],
  };
}

const NAME_THEM =
  'Name the columns in a first line or with "columns", as in [nm, n, k], [eV, eps1, eps2] or [GHz, eps1, tand], with - for one to skip.';

/** refractiveindex.info's CSV has k below n, under a heading of its own. Blank lines keep its rows' numbers. */
function blocks(text: string): string[] {
  const lines = text.split("\n").map((line) => line.replace(/"(\p{L}+), ?([^\s",]+)"/u, "$1 ($2)"));
  const isRow = (line: string): boolean => /^[\s"]*[\d.]/.test(line);
  const firstRow = lines.findIndex(isRow);
  const second = lines.findIndex((line, i) => i > firstRow && /^[^\d#]*\bk\b/i.test(line));
  if (firstRow < 0 || second < 0) return [lines.join("\n")];
  return [lines.slice(0, second).join("\n"), "\n".repeat(second) + lines.slice(second).join("\n")];
}

/** The `given` headings may be those of all columns, or of those with numbers. */
function withHeadings(table: Table, file: string, given?: readonly string[]): Table {
  const { columns, skipped } = table;
  if (!given) return table;
  if (given.length === columns.length) return { ...table, headings: [...given] };
  const headings = given.filter((_, i) => skipped.every(({ place }) => place !== i));
  if (headings.length !== columns.length) {
    const reason = `It has ${columns.length} columns of numbers, but "columns" names ${given.length}.`;
    throw new InputError(reason, { file });
  }
  const named = skipped.map((one) => ({ ...one, heading: given[one.place] ?? one.heading }));
  return { ...table, headings, skipped: named };
}

/** A note on each column that holds no numbers, unless the user has marked it with "-". */
function skippedColumns({ skipped }: Table, file: string): string[] {
  const unmarked = skipped.filter(({ heading }) => heading !== "-");
  return unmarked.map(({ place, heading, isEmpty }) => {
    const column = heading ? JSON.stringify(heading.slice(0, 40)) : place + 1;
    if (quantityOf(heading) && !isEmpty)
      throw new InputError(`The column ${column} holds text, where numbers are needed.`, { file });
    return `column ${column} ${isEmpty ? "is empty" : "holds text"}, and is skipped`;
  });
}

function addCurves(curves: Partial<Record<Quantity, Curve>>, table: Table, file: string): void {
  const { headings, columns, lines } = table;
  const fail = (reason: string, row?: number): never => {
    throw new InputError(reason, { file, line: row === undefined ? undefined : lines[row] });
  };
  // That site's own heading, which stands for µm.
  const isOfSite = /^wl,[nk]$/i.test(String(headings)) && columns[0].some((value) => value < 100);
  const units = headings.map((heading) =>
    inFile(file, () => spectralUnit(isOfSite && /^wl$/i.test(heading) ? "um" : heading)),
  );
  const axis = units.findIndex(Boolean);
  if (axis < 0)
    fail(`The unit of its wavelengths, frequencies or energies is not given. ${NAME_THEM}`);
  const frequencies = columns[axis].map((magnitude, row) => {
    const f = inHertz({ magnitude, unit: units[axis] });
    return f > 0 && f < Infinity ? f : fail(`Expected more than 0 ${units[axis]!.symbol}.`, row);
  });
  if (new Set(frequencies).size < 2) fail("It needs two different frequencies or more.");

  const quantities = headings.map(quantityOf);
  // Quotation marks are lost in reading, so that eps" looks like a second ε′.
  const last = quantities.lastIndexOf("real");
  if (last > quantities.indexOf("real") && !quantities.includes("imaginary"))
    quantities[last] = "imaginary";
  const unknown = headings.find((heading, i) => !quantities[i] && !units[i] && heading !== "-");
  if (unknown !== undefined && quantities.filter(Boolean).length < 2)
    fail(`The column ${JSON.stringify(unknown.slice(0, 40))} is not known. ${NAME_THEM}`);
  quantities.forEach((quantity, i) => {
    if (!quantity) return;
    if (curves[quantity])
      fail(`The column ${JSON.stringify(headings[i])} repeats another. ${NAME_THEM}`);
    const odd = columns[i].findIndex(
      (value) => Math.abs(value) > 1e15 || (quantity === "n" && value < 0),
    );
    if (odd >= 0) fail(`${headings[i]} cannot be ${columns[i][odd]}.`, odd);
    // Loss is negative where fields are ∝ exp(+iωt).
    const isConjugate = quantity !== "real" && columns[i].reduce((a, b) => a + b) < 0;
    curves[quantity] = interpolated(
      frequencies,
      columns[i].map((value) => (isConjugate ? -value : value)),
    );
  });
}

function quantityOf(heading: string): Quantity | undefined {
  const word = heading
    .toLowerCase()
    .replace(/[([](1|λ|ω|a\.?u\.?|unitless|dimensionless)[)\]]/, "")
    .replace(/[εϵ]|epsilon|permittivity/, "eps")
    .replace(/[′’]/g, "'")
    .replace(/[″”]/, "''")
    .normalize("NFKC")
    .replace(/[^\p{L}\d']/gu, "");
  return (Object.keys(QUANTITIES) as Quantity[]).find((name) => QUANTITIES[name].test(word));
}
