/** A gold film on glass at three angles, against the transfer matrix of the permittivity that was fitted. */
import { permittivity } from "../../../src/physics/material.ts";
import { abs, type Complex, minus, scaled } from "../../closed-forms/complex.ts";
import { layered } from "../../closed-forms/layers.ts";
import {
  type Finding,
  fittedMaterial,
  largestRelativeGap,
  simulate,
  type Study,
} from "../study.ts";

const THICKNESS = 30;

export const study: Study = async ({ coarse }) => {
  const cases = coarse
    ? ([[45, "p"]] as const)
    : [0, 45, 70].flatMap((angle) => (["s", "p"] as const).map((kind) => [angle, kind] as const));
  const findings: Finding[] = [];
  for (const [angle, kind] of cases) findings.push(...(await film(angle, kind, coarse)));
  return findings;
};

async function film(angle: number, kind: "s" | "p", coarse: boolean): Promise<Finding[]> {
  const theta = (angle * Math.PI) / 180;
  const [sine, cosine] = [Math.sin(theta), Math.cos(theta)];
  const { table, summary } = await simulate({
    mesh: {
      unit: "nm",
      box: {
        min: [0, 0, -60],
        max: [60, 60, 90],
        cells: [1, 1, 3],
        shapes: [
          { type: "box", name: "film", min: [0, 0, 0], max: [60, 60, THICKNESS] },
          { type: "box", name: "glass", min: [0, 0, THICKNESS], max: [60, 60, 90] },
        ],
      },
    },
    order: coarse ? 2 : 4,
    threads: 1,
    materials: [
      { region: "film", library: "gold" },
      { region: "glass", epsilon: 2.25 },
    ],
    boundaries: [
      { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"], oblique: true },
      { type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        surface: "zmin",
        direction: [sine, 0, cosine],
        polarization: kind === "s" ? [0, 1, 0] : [cosine, 0, -sine],
        origin: [0, 0, "-60 nm"],
        signal: { type: "modulated", frequency: "525 THz", bandwidth: "600 THz" },
      },
    ],
    time: { end: "200 fs", decay: 1e-9 },
    monitors: [
      {
        type: "transmission",
        front: "zmin",
        back: "zmax",
        orders: true,
        frequencies: { from: "400 nm", to: "1000 nm", count: 31 },
      },
    ],
  });
  const gold = fittedMaterial(summary, "gold");
  const { f, reflectance, transmittance } = table("transmission");
  const exact = f.map((frequency) => {
    const layers = [{ thickness: THICKNESS * 1e-9, epsilon: permittivity(gold, frequency) }];
    return layered({ front: 1, back: [2.25, 0], layers }, frequency, theta, kind);
  });

  const orders = table("transmission/orders");
  // The closed form's fields go as exp(−iωt), and on reflection p turns against the tangential E.
  const gaps = exact.map(({ r }, i) => {
    const got: Complex = [orders[`r${kind}_re`][i], -orders[`r${kind}_im`][i]];
    return abs(minus(got, scaled(r, kind === "s" ? 1 : -1)));
  });
  const shares = Math.max(
    largestRelativeGap(
      reflectance,
      exact.map((one) => one.reflectance),
    ),
    largestRelativeGap(
      transmittance,
      exact.map((one) => one.transmittance),
    ),
  );
  return [
    {
      what: `${angle}°, ${kind}: largest relative error of R or T`,
      value: shares,
      atMost: coarse ? 5e-4 : 3e-4,
      unit: "%",
    },
    {
      what: `${angle}°, ${kind}: largest error of the complex r`,
      value: Math.max(...gaps),
      atMost: coarse ? 5e-4 : 3e-4,
      unit: "%",
    },
  ];
}
