import { createSimulation } from "../../src/node/index.ts";

/** A run's tables by their monitors' names, and each table's columns by theirs. */
export type Tables = Record<string, Record<string, number[]>>;

/** Runs a case on one thread, and reads its CSV files. */
export async function run(options: object): Promise<{ tables: Tables; warnings: string[] }> {
  const simulation = await createSimulation({ threads: 1, ...options });
  try {
    await simulation.run();
    const files = Object.entries(simulation.files()).filter(([name]) => name.endsWith(".csv"));
    const tables = Object.fromEntries(
      files.map(([name, bytes]) => [name.slice(0, -4), columnsOf(bytes)]),
    );
    return { tables, warnings: [...simulation.warnings] };
  } finally {
    simulation.dispose();
  }
}

function columnsOf(bytes: Uint8Array): Tables[string] {
  const [heading, ...rows] = new TextDecoder()
    .decode(bytes)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(heading.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}
