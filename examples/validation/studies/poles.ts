/** Slabs of dispersive materials under a pulse, against the Fresnel-Airy formulas. */
import { type Material, permittivity } from "../../../src/physics/material.ts";
import { slab } from "../../closed-forms/slab.ts";
import { type Finding, simulate, type Study } from "../study.ts";

const THICKNESS = 100e-9;
const BAND = Array.from({ length: 41 }, (_, i) => 300e12 + i * 15e12);

const SLABS: Record<string, Material> = {
  Drude: {
    epsilon: 2,
    mu: 1,
    poles: [{ type: "drude", plasmaFrequency: 9e14, damping: 1e14 }],
  },
  Lorentz: {
    epsilon: 2,
    mu: 1,
    poles: [{ type: "lorentz", deltaEpsilon: 1, frequency: 6e14, damping: 1.5e14 }],
  },
  Debye: {
    epsilon: 2,
    mu: 1,
    poles: [{ type: "debye", deltaEpsilon: 6, relaxationTime: 3e-16 }],
  },
  "all three and σ": {
    epsilon: 2,
    mu: 1,
    conductivity: 1e4,
    poles: [
      { type: "debye", deltaEpsilon: 2, relaxationTime: 3e-16 },
      { type: "lorentz", deltaEpsilon: 0.5, frequency: 7e14, damping: 2e14 },
      { type: "drude", plasmaFrequency: 5e14, damping: 2e14 },
    ],
  },
};

/**
 * The largest relative errors of R and T over a band, for a slab across a column of `cells` cells.
 * Conducting walls of the two kinds keep the wave plane.
 */
export async function slabErrors(
  material: Material,
  thickness: number,
  band: number[],
  { cells, order, periods }: { cells: number; order: number; periods: number },
): Promise<[number, number]> {
  const cell = thickness / cells;
  const [front, back] = [-cell / 2, thickness + cell / 2];
  const [low, high] = [band[0], band[band.length - 1]];
  const [centre, width] = [(low + high) / 2, 0.8 / (high - low)];
  const signal = (t: number): number =>
    Math.exp(-((t / width - 4) ** 2)) * Math.sin(2 * Math.PI * centre * (t - 4 * width));
  const { table } = await simulate({
    mesh: {
      box: {
        min: [0, 0, -cell],
        max: [cell, cell, thickness + cell],
        cells: [1, 1, cells + 2],
        shapes: [{ type: "box", name: "slab", min: [0, 0, 0], max: [cell, cell, thickness] }],
      },
    },
    order,
    materials: [{ region: "slab", ...material }],
    boundaries: [
      { surface: ["ymin", "ymax"], type: "pmc" },
      { surface: ["zmin", "zmax"], type: "absorbing" },
    ],
    sources: [
      {
        type: "plane-wave",
        direction: [0, 0, 1],
        polarization: [1, 0, 0],
        origin: [0, 0, front],
        signal: { type: "modulated", frequency: centre, width, delay: 4 * width },
      },
    ],
    time: { end: 8 * width + periods / centre },
    monitors: [
      { type: "probe", name: "front", at: [0.4 * cell, 0.7 * cell, front] },
      { type: "probe", name: "back", at: [0.4 * cell, 0.7 * cell, back] },
    ],
  });
  const { t, Ex: before } = table("front");
  const incident = t.map(signal);
  const waves = [before.map((value, i) => value - incident[i]), table("back").Ex];
  const powerAt = (values: number[], f: number): number =>
    [Math.cos, Math.sin]
      .map((wave) =>
        values.reduce((sum, value, i) => sum + value * wave(2 * Math.PI * f * t[i]), 0),
      )
      .reduce((sum, part) => sum + part * part, 0);
  const errors = band.map((f) => {
    const { reflectance, transmittance } = slab(thickness, permittivity(material, f), f);
    return [reflectance, transmittance].map((exact, i) =>
      Math.abs(powerAt(waves[i], f) / powerAt(incident, f) / exact - 1),
    );
  });
  return [Math.max(...errors.map(([r]) => r)), Math.max(...errors.map(([, t]) => t))];
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const resolution = coarse
    ? { cells: 3, order: 3, periods: 8 }
    : { cells: 6, order: 3, periods: 14 };
  for (const [name, material] of Object.entries(SLABS)) {
    const errors = await slabErrors(material, THICKNESS, BAND, resolution);
    ["reflection", "transmission"].forEach((kind, i) => {
      const what = `Slab, ${name}: largest relative error of ${kind}`;
      findings.push({ what, value: errors[i], atMost: coarse ? 2e-3 : 1e-4, unit: "%" });
    });
  }
  return findings;
};
