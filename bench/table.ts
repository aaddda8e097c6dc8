/** One line of the benchmark's table. */
export interface Row {
  group: string;
  name: string;
  order?: number;
  value: number;
  unit: string;
  /** From 0 to 1. */
  shareOfPeak?: number;
  shareOfBandwidth?: number;
  /** A ratio within this run, and what it is the ratio of. */
  ratio?: [number, string];
  /** Whether the value lies beyond what was run. */
  extrapolated?: boolean;
}

export interface Settings {
  /** For each timing. */
  seconds: number;
  /** Small sizes, to see that everything runs. */
  quick: boolean;
}

/** A part of the benchmark. It says on standard error what it has to leave out. */
export type Section = (settings: Settings) => AsyncGenerator<Row>;

const WIDTHS = [58, 1, 14, 4, 6, 0];

function line(cells: string[]): string {
  const padded = cells.map((cell, i) =>
    i === 0 ? cell.padEnd(WIDTHS[i]) : cell.padStart(WIDTHS[i]),
  );
  return padded.join("  ").trimEnd();
}

export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export const HEADER = line(["Measurement", "k", "Result", "Peak", "Memory", "Ratio"]);

export function formatRow({ name, order, value, unit, ratio, extrapolated, ...row }: Row): string {
  const percent = (share?: number): string =>
    share === undefined ? "" : `${Math.round(100 * share)}%`;
  return line([
    `  ${name}`,
    String(order ?? ""),
    `${figure(value)} ${unit}`,
    percent(row.shareOfPeak),
    percent(row.shareOfBandwidth),
    `${ratio ? `${figure(ratio[0])} ${ratio[1]}` : ""}${extrapolated ? " (extrapolated)" : ""}`,
  ]);
}
