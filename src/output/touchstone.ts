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
  const data = rising.map(({ frequency, columns }) => `${frequency} ${dataLines(columns)}`);
  const lines = [...comments.map((text) => `! ${text}`), `# Hz S RI R ${reference}`];
  return `${lines.concat(data).join("\n")}\n`;
}

/** A two-port's values go column by column on one line, and all others row by row. */
function dataLines(columns: Complex[][]): string {
  const { length } = columns;
  let text = "";
  for (let i = 0; i < length; i++) {
    for (let j = 0; j < length; j++) {
      const value = length === 2 ? columns[i][j] : columns[j][i];
      const gap = length > 2 && j % PER_LINE === 0 ? "\n  " : " ";
      text += `${text && gap}${value[0]} ${value[1]}`;
    }
  }
  return text;
}
