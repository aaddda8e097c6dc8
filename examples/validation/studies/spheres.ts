/** A dielectric and a conducting sphere against Mie's series. */
import type { Vec3 } from "../../../src/node/index.ts";
import { mie } from "../../closed-forms/mie.ts";
import { type Finding, relativeL2, simulate, type Study } from "../study.ts";

const RADIUS = 0.5;

const cube = (half: number): { min: Vec3; max: Vec3 } => ({
  min: [-half, -half, -half],
  max: [half, half, half],
});

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const frequency = coarse ? 120e6 : 200e6;
  for (const epsilon of coarse ? (["pec"] as const) : ([[2.25, 0], "pec"] as const)) {
    const hole = epsilon === "pec";
    const { table } = await simulate({
      mesh: {
        box: {
          ...cube(coarse ? 0.8 : 1),
          cells: coarse ? 5 : 8,
          shapes: [{ type: "sphere", name: "sphere", center: [0, 0, 0], radius: RADIUS, hole }],
          surfaces: [{ name: "around", ...cube(coarse ? 0.8 : 0.75) }],
          pml: 1,
        },
      },
      order: 2,
      materials: hole ? [] : [{ region: "sphere", epsilon: epsilon[0] }],
      boundaries: [
        { type: "absorbing" },
        ...(hole ? [{ surface: "sphere", type: "pec" } as const] : []),
      ],
      sources: [
        {
          type: "plane-wave",
          surface: "around",
          direction: [0, 0, 1],
          polarization: [1, 0, 0],
          origin: [0, 0, -0.8],
          signal: { type: "modulated", frequency, bandwidth: 400e6 },
        },
      ],
      time: { end: 200e-9, decay: coarse ? 1e-4 : 1e-6 },
      monitors: [
        { type: "far-field", surface: "around", frequencies: frequency },
        {
          type: "cross-section",
          surface: "around",
          frequencies: { from: frequency / 2, to: 1.25 * frequency, count: 16 },
        },
      ],
    });
    const [far, sections] = [table("far-field"), table("cross-section")];
    const series = mie(RADIUS, epsilon, frequency);
    const band = sections.f.map((f) => mie(RADIUS, epsilon, f));
    const gaps = {
      "radar cross-section over angle": relativeL2(
        far.rcs,
        far.theta.map((theta, i) => series.rcs(theta, far.phi[i])),
      ),
      "scattering over the band": relativeL2(
        sections.scattering,
        band.map((one) => one.scattering),
      ),
      "echo over the band": relativeL2(
        sections.rcs,
        band.map((one) => one.rcs(180, 0)),
      ),
    };
    for (const [what, value] of Object.entries(gaps)) {
      findings.push({
        what: `${hole ? "Conductor" : "Dielectric"}: ${what}`,
        value,
        atMost: coarse ? 0.05 : 0.03,
        unit: "%",
      });
    }
  }
  return findings;
};
