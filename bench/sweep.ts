/** A sweep of small cases, against one command for each. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MAXWELL_DG } from "./mpirun.ts";
import type { Row, Settings } from "./table.ts";

const CASE = join(import.meta.dirname, "../examples/tuning.yaml");

export async function* sweep({ quick }: Settings): AsyncGenerator<Row> {
  const lengths = Array.from({ length: quick ? 2 : 50 }, (_, i) => 100 + i);
  const folder = mkdtempSync(join(tmpdir(), "maxwell-dg-"));
  const seconds = (command: string, setting: string): number => {
    const [node, cli] = MAXWELL_DG;
    const flags = ["--out", mkdtempSync(join(folder, "out-")), "--set", setting];
    const start = performance.now();
    execFileSync(node, [cli, command, CASE, ...flags], { stdio: "ignore" });
    return (performance.now() - start) / 1000;
  };
  try {
    const group = `${lengths.length} runs of examples/tuning.yaml`;
    const apart = lengths.reduce((sum, L) => sum + seconds("run", `L=${L}`), 0);
    yield { group, name: "one command after another", value: apart, unit: "s" };
    const value = seconds("sweep", `sweep.L=[${lengths}]`);
    yield { group, name: "one sweep", value, unit: "s", ratio: [apart / value, "× as soon"] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
