import type { Output } from "../solver/monitor.ts";

/** Adds rows to a CSV file, after its header if they are the first. */
export function appendRows(
  output: Output,
  file: string,
  header: readonly string[],
  rows: readonly (readonly number[])[],
): void {
  output.append(file, formatRows(output.has(file) ? rows : [header, ...rows]));
}

/** Each number has the fewest digits that read back to the same double. */
export function formatRows(rows: readonly (readonly (number | string)[])[]): string {
  return rows.map((row) => `${row.join(",")}\n`).join("");
}
