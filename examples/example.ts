/** What the scripts beside the example cases share. */
import { fileURLToPath } from "node:url";
import { table } from "../src/cli/print.ts";
import { type CaseOptions, readCase } from "../src/node/index.ts";

export function readExample(name: string): CaseOptions {
  return readCase(fileURLToPath(new URL(`${name}.yaml`, import.meta.url)));
}

export function printTable(title: string, headings: string[], rows: string[][]): void {
  console.log(`${title}\n${table([headings, ...rows])}\n`);
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}
