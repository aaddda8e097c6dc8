/** What a glass slab does not reflect, it transmits: on whichever side of the source that is measured. */
import type { Vec3 } from "../../../src/node/index.ts";
import { slab } from "../../closed-forms/slab.ts";
import { largestGap, simulate, type Study } from "../study.ts";

const across = (name: string, z: number): { name: string; min: Vec3; max: Vec3 } => ({
  name,
  min: [0, 0, z],
  max: [0.1, 0.1, z],
});

export const study: Study = async ({ coarse }) => {
  const frequencies = { from: 50e6, to: 400e6, count: 71 };
  const { table } = await simulate({
    mesh: {
      box: {
        min: [0, 0, -0.3],
        max: [0.1, 0.1, 0.7],
        cells: [1, 1, coarse ? 10 : 20],
        shapes: [{ type: "box", name: "slab", min: [0, 0, 0], max: [0.1, 0.1, 0.5] }],
        surfaces: [across("source", -0.2), across("before", -0.1), across("behind", 0.6)],
      },
    },
    order: 3,
    materials: [{ region: "slab", epsilon: 4 }],
    boundaries: [{ surface: ["zmin", "zmax"], type: "absorbing" }, { type: "periodic" }],
    sources: [
      {
        type: "plane-wave",
        surface: "source",
        direction: [0, 0, 1],
        polarization: [2, 1, 0],
        origin: [0, 0, -0.2],
        signal: { type: "gaussian", bandwidth: 500e6 },
      },
    ],
    time: { end: 1e-6, decay: 1e-10 },
    monitors: [
      { type: "transmission", name: "walls", front: "zmin", back: "zmax", frequencies },
      { type: "transmission", name: "planes", front: "before", back: "behind", frequencies },
    ],
  });
  return ["walls", "planes"].flatMap((name) => {
    const { f, reflectance, absorptance } = table(name);
    const exact = f.map((frequency) => slab(0.5, [4, 0], frequency).reflectance);
    return [
      {
        what: `R + T − 1, on the ${name}`,
        value: Math.max(...absorptance.map(Math.abs)),
        atMost: coarse ? 5e-4 : 5e-5,
        unit: "%",
      },
      {
        what: `R − exact, on the ${name}`,
        value: largestGap(reflectance, exact),
        atMost: coarse ? 5e-4 : 5e-5,
        unit: "%",
      },
    ];
  });
};
