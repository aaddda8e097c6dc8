/** Plane waves on layers: an empty stack scatters nothing, and a weak absorber takes what Born's approximation says. */
import type { Vec3 } from "../../../src/base/vector.ts";
import { type CaseOptions, createSimulation } from "../../../src/node/index.ts";
import { C0, Z0 } from "../../../src/physics/constants.ts";
import { bornAbsorption, fresnel } from "../../closed-forms/half-space.ts";
import { leakOf } from "../leak.ts";
import { type Finding, largestRelativeGap, simulate, type Study } from "../study.ts";

const signal = { type: "modulated", frequency: "600 nm", bandwidth: "300 THz" } as const;
const GLASS = { region: "substrate", epsilon: 2.25 };
const GOLD = { region: "film", library: "gold", fit: { band: ["450 nm", "900 nm"] } } as const;

/** A cube of 400 nm in cells of 100 nm, with a substrate under z = 0 and a film of 40 nm on it. */
function stack(
  direction: Vec3,
  polarization: "s" | "p" | "left",
  more: Partial<CaseOptions>,
  bodies: object[] = [],
): CaseOptions {
  const slab = (name: string, from: number, to: number) =>
    ({ type: "box", name, min: [-200, -200, from], max: [200, 200, to] }) as const;
  return {
    mesh: {
      unit: "nm",
      box: {
        min: [-200, -200, -200],
        max: [200, 200, 200],
        cells: 4,
        shapes: [slab("substrate", -200, 0), slab("film", 0, 40), ...bodies],
        surfaces: [{ name: "around", min: [-100, -100, -100], max: [100, 100, 100] }],
      },
    },
    order: 4,
    threads: 1,
    boundaries: [{ type: "absorbing" }],
    sources: [{ type: "plane-wave", surface: "around", direction, polarization, signal }],
    time: { end: "32 fs" },
    ...more,
  } as CaseOptions;
}

const over = (wall: object): Partial<CaseOptions> =>
  ({ boundaries: [{ surface: "zmin", ...wall }, { type: "absorbing" }] }) as Partial<CaseOptions>;

/** The mesh gives such a metal its surface resistance Rs and not its reactance, so it reflects 2Rs/Z₀ = 2.4e-3 differently. */
const UNRESOLVED = "a metal whose skin is not resolved";

const EMPTY: Record<string, CaseOptions> = {
  "gold on glass, from the glass at 45°, circular": stack([1, 0, 1], "left", {
    materials: [GLASS, GOLD],
  }),
  "glass, from above at 46°": stack([1, 0.3, -1], "p", { materials: [GLASS] }),
  "glass, beyond its critical angle": stack([1.3, 0, 1], "s", { materials: [GLASS] }),
  "a lossy half-space": stack([1, 0, -1], "p", { materials: [{ ...GLASS, conductivity: 2e4 }] }),
  [UNRESOLVED]: stack([1, 0, -1], "p", {
    materials: [{ region: "substrate", conductivity: 1e10 }],
  }),
  "glass on a pec wall": stack([1, 0, -1], "p", { materials: [GLASS], ...over({ type: "pec" }) }),
  "a conductor wall": stack([1, 0, -1], "s", over({ type: "conductor", conductivity: 1e7 })),
};

/** A block with no contrast in ε, on glass. */
async function weakAbsorber(polarization: "s" | "p", order: number): Promise<Finding> {
  const [conductivity, frequencies] = [100, [700e-9, 600e-9, 520e-9].map((length) => C0 / length)];
  const { table } = await simulate(
    stack(
      [1, 0, -1],
      polarization,
      {
        materials: [GLASS, { region: "body", conductivity }],
        monitors: [{ type: "cross-section", surface: "around", frequencies }],
        order,
      },
      [{ type: "box", name: "body", min: [-50, -50, 0], max: [50, 50, 40] }],
    ),
  );
  const body = { area: 1e-14, from: 0, to: 40e-9, conductivity };
  const expected = frequencies.map((frequency) =>
    bornAbsorption(body, { epsilon: [2.25, 0] }, { frequency, theta: 45, polarization }),
  );
  const value = largestRelativeGap(table("cross-section").absorption, expected);
  return {
    what: `A weak absorber over glass, ${polarization}: absorption`,
    value,
    atMost: 0.03,
    unit: "%",
  };
}

/** The same block within the glass, where the transmitted wave has one size everywhere. */
async function buriedAbsorber(): Promise<Finding> {
  const conductivity = 200;
  const options = {
    materials: [GLASS, { region: "body", epsilon: 2.25, conductivity }],
    monitors: [{ type: "cross-section", surface: "around", frequencies: "600 nm" }],
  } as const;
  const body = { type: "box", name: "body", min: [-50, -50, -70], max: [50, 50, -30] };
  const { table } = await simulate(stack([1, 0, -1], "s", options, [body]));
  const transmitted = 1 + fresnel({ epsilon: [2.25, 0] }, [Math.SQRT1_2, 0]).s[0];
  const expected = conductivity * Z0 * 4e-22 * transmitted ** 2;
  const value = largestRelativeGap(table("cross-section").absorption, [expected]);
  return { what: "A weak absorber within glass: absorption", value, atMost: 0.005, unit: "%" };
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  for (const [name, options] of coarse ? [] : Object.entries(EMPTY)) {
    const simulation = await createSimulation(options);
    const decibels = await leakOf(simulation, (point) => point.some((x) => Math.abs(x) > 100e-9));
    // The peak of the total field is up to twice that of the incident one.
    const value = 2 * 10 ** (decibels / 20);
    findings.push({ what: `Leak of ${name}`, value, atMost: name === UNRESOLVED ? 3e-3 : 1e-3 });
  }
  for (const polarization of coarse ? (["p"] as const) : (["s", "p"] as const))
    findings.push(await weakAbsorber(polarization, coarse ? 3 : 4));
  findings.push(await buriedAbsorber());
  return findings;
};
