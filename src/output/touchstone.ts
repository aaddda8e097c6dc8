/**
 * Touchstone files of version 1, which every tool reads. They have one reference impedance. Version 2
 * has one for each port, but some readers ignore those in silence.
 */
import type { Complex } from "../base/complex.ts";

/** A scattering matrix at each of some frequencies. */
export interface Network {
  comments: string[];
  /** In Ω. */
  reference: number;
  rows: { frequency: number; columns: Complex[][] }[];
}

/** The format allows a line four values of a matrix's row. */
const PER_LINE = 4;

export function formatTouchstone({ comments, reference, rows }: Network): string {
  // Frequencies must rise, or a two-port's next line would be read as noise data.
  const rising = [...new Map(rows.map((row) => [row.frequency, row])).values()];
  rising.sort((a, b) => a.frequency - b.frequency);
  const data = rising.flatMap(({ frequency, columns }) => dataLines(frequency, columns));
  const lines = [...comments.map((text) => `! ${text}`), `# Hz S RI R ${reference}`, ...data];
  return `${lines.join("\n")}\n`;
}

/** A two-port's values go column by column on one line, and all others row by row. */
function dataLines(frequency: number, columns: Complex[][]): string[] {
  const rows =
    columns.length === 2 ? [columns.flat()] : columns.map((_, i) => columns.map((one) => one[i]));
  return rows
    .flatMap((row) =>
      Array.from({ length: Math.ceil(row.length / PER_LINE) }, (_, line) =>
        row.slice(line * PER_LINE, (line + 1) * PER_LINE),
      ),
    )
    .map((values, i) => `${i === 0 ? frequency : " "} ${values.flat().join(" ")}`);
}
