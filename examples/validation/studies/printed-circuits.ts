/** Printed devices as a newcomer writes them, against openEMS. The last needs Gmsh. */
import { fileURLToPath } from "node:url";
import type { CaseOptions } from "../../../src/node/index.ts";
import { nearest } from "../../closed-forms/cavities.ts";
import { readExample } from "../../example.ts";
import { type Circuit, circuitCase, CIRCUITS } from "../printed.ts";
import { type Finding, simulate, type Study } from "../study.ts";

/** Where a column of S is least, against the frequency in Hz that openEMS gives, and how deep it is there. */
async function dipOf(
  what: string,
  options: CaseOptions,
  column: string,
  expected: number,
  atMost = 0.005,
): Promise<Finding[]> {
  const { f, ...S } = (await simulate(options)).table("s");
  const sizes = f.map((_, row) => Math.hypot(S[`${column}_re`][row], S[`${column}_im`][row]));
  const row = sizes.indexOf(Math.min(...sizes));
  return [
    {
      what: `${what}: the dip's frequency`,
      value: Math.abs(f[row] / expected - 1),
      atMost,
      unit: "%",
    },
    { what: `${what}: its depth`, value: 20 * Math.log10(sizes[row]), atMost: -20, unit: "dB" },
  ];
}

async function complexS(what: string, circuit: Circuit): Promise<Finding> {
  const S = (await simulate(circuitCase(circuit))).table("s");
  const gaps = circuit.openEms.flatMap(([, ...parts], row) =>
    ["S11", "S21"].map((name, i) =>
      Math.hypot(S[`${name}_re`][row] - parts[2 * i], S[`${name}_im`][row] - parts[2 * i + 1]),
    ),
  );
  return { what: `${what}: worst complex S`, value: Math.max(...gaps), atMost: 0.07 };
}

/** The main mode of the patch with its feed open, on elements of 1.5 mm at its edges. */
async function coarsePatch(order: number): Promise<Finding> {
  const file = fileURLToPath(new URL("../devices/patch-coarse.geo", import.meta.url));
  const { f } = (
    await simulate({ ...readExample("../bench/devices/patch"), mesh: { file, unit: "mm" }, order })
  ).table("resonances");
  const value = Math.abs(f[nearest(f, 7.92e9)] / 7.92e9 - 1);
  return {
    what: `A coarse patch from Gmsh, order ${order}: its main mode`,
    value,
    atMost: 0.004,
    unit: "%",
  };
}

export const study: Study = async ({ coarse }) => {
  const notch = readExample("notch");
  if (coarse) return dipOf("The notch at order 1", { ...notch, order: 1 }, "S21", 3.676e9, 0.01);
  const findings = [
    ...(await dipOf("The notch", notch, "S21", 3.676e9)),
    ...(await dipOf("A probe-fed patch", readExample("probe-patch"), "S11", 2.453e9)),
  ];
  for (const [what, circuit] of Object.entries(CIRCUITS))
    findings.push(await complexS(what, circuit));
  return [...findings, await coarsePatch(1), await coarsePatch(2)];
};
