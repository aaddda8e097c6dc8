/** An oblique wave that fits a periodic cell converges at the full order, k + 1. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { CaseOptions } from "../../../src/node/index.ts";
import { type Finding, simulate, type Study } from "../study.ts";

/** It has one wavelength along each side of the unit cube. */
const phase = "cos(2*pi*(x - y + z - sqrt(3)*c0*t))";
const wave = {
  E: [phase, phase, "0"],
  H: [`-${phase}/(sqrt(3)*Z0)`, `${phase}/(sqrt(3)*Z0)`, `2*${phase}/(sqrt(3)*Z0)`],
} as const;

/** The rate at which the error in E falls from one mesh to another. */
async function rate(order: number, meshes: CaseOptions["mesh"][]): Promise<number> {
  const runs = [];
  for (const mesh of meshes) {
    const boundaries = [{ type: "periodic" }] as const;
    const options = {
      mesh,
      order,
      boundaries,
      initial: wave,
      exact: wave,
      time: { end: "0.5/c0" },
    };
    runs.push((await simulate(options)).summary);
  }
  const [rough, fine] = runs;
  return (
    (3 * Math.log(rough.errors!.E / fine.errors!.E)) / Math.log(fine.elements / rough.elements)
  );
}

/** Meshes periodic.geo into `folder`, if Gmsh is there. */
function gmsh(folder: string, size: number): { file: string } | undefined {
  const file = join(folder, `${size}.msh`);
  const geometry = fileURLToPath(new URL("../periodic.geo", import.meta.url));
  const { status } = spawnSync("gmsh", ["-3", "-clmax", `${size}`, "-o", file, geometry]);
  return status === 0 ? { file } : undefined;
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const folder = mkdtempSync(join(tmpdir(), "maxwell-dg-"));
  try {
    const families = {
      "the box": (coarse ? [3, 6] : [6, 12]).map((cells) => ({ box: { cells } })),
      "Gmsh's mesh": (coarse ? [0.3, 0.17] : [0.17, 0.085]).flatMap(
        (size) => gmsh(folder, size) ?? [],
      ),
    };
    for (const [name, meshes] of Object.entries(families)) {
      if (meshes.length < 2) console.warn(`Leaving out ${name}: it needs gmsh.`);
      for (const order of meshes.length < 2 ? [] : coarse ? [2] : [1, 2, 3]) {
        findings.push({
          what: `Rate at order ${order} on ${name}`,
          value: await rate(order, meshes),
          atLeast: order + 0.7,
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return findings;
};
