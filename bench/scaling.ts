/** Large meshes, threads and set-up. */
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { elementCount, type Mesh } from "../src/mesh/mesh.ts";
import { readMesh } from "../src/node/index.ts";
import { cavity, timeSteps } from "./cases.ts";
import { WORK } from "./native.ts";
import { figure, type Row, type Settings } from "./table.ts";

export async function* largeMeshes({ seconds, quick }: Settings): AsyncGenerator<Row> {
  const cells = quick ? 4 : 32;
  const mesh = await unstructuredCube(quick ? 0.3 : 0.0282);
  const names = [
    `box of ${6 * cells ** 3} elements`,
    `Gmsh mesh of ${mesh && elementCount(mesh)}, in Gmsh's order`,
  ];
  for (const order of quick ? [1] : [1, 2, 3, 4]) {
    const large = cavity(cells, order);
    const cases = [cavity(8, order), large, ...(mesh ? [{ ...large, mesh }] : [])];
    const [small, ...times] = (await timeSteps(cases, seconds)).stage;
    for (const [i, value] of times.entries()) {
      const group = "A stage for one element of a large mesh";
      yield {
        group,
        name: names[i],
        order,
        value,
        unit: "ns",
        ratio: [value / small, "× that of 3072"],
      };
    }
  }
}

async function unstructuredCube(size: number): Promise<Mesh | undefined> {
  mkdirSync(WORK, { recursive: true });
  const lines = [
    'SetFactory("OpenCASCADE")',
    "Box(1) = {0, 0, 0, 1, 1, 1}",
    `Mesh.MeshSizeMax = ${size}`,
  ];
  writeFileSync(`${WORK}/cube.geo`, `${lines.join(";\n")};\n`);
  return readMesh(`${WORK}/cube.geo`).catch((error: Error) => void console.error(error.message));
}

export async function* threads({ seconds, quick }: Settings): AsyncGenerator<Row> {
  const cells = quick ? 3 : 14;
  const counts = [...new Set([1, 2, availableParallelism()])];
  const { step } = await timeSteps(
    counts.map((threads) => ({ ...cavity(cells, 3), threads })),
    3 * seconds,
  );
  for (const [i, count] of counts.entries()) {
    const [group, name] = [
      `A step of ${6 * cells ** 3} elements`,
      count > 1 ? `${count} threads` : "1 thread",
    ];
    yield {
      group,
      name,
      order: 3,
      value: 1e3 * step[i],
      unit: "ms",
      ratio: [step[0] / step[i], "× the speed of one"],
    };
  }
}

/** Each size has a process of its own, so that its peak memory can be read. */
export async function* setUp({ quick }: Settings): AsyncGenerator<Row> {
  for (const cells of quick ? [4] : [26, 55]) {
    const options = JSON.stringify({ ...cavity(cells, 2), exact: undefined, threads: undefined });
    const command = [...process.execArgv, `${import.meta.dirname}/set-up.ts`, options];
    const { seconds, bytes } = JSON.parse(
      execFileSync(process.execPath, command, { encoding: "utf8" }),
    );
    const [group, elements] = [
      "Meshing and set-up, with the automatic step, on all cores",
      6 * cells ** 3,
    ];
    const name = `${figure(elements)} elements`;
    yield {
      group,
      name,
      order: 2,
      value: seconds,
      unit: "s",
      ratio: [(1e6 * seconds) / elements, "µs an element"],
    };
    yield {
      group,
      name: `${name}: the process's peak memory`,
      order: 2,
      value: bytes / 1e9,
      unit: "GB",
    };
  }
}
