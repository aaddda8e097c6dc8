/** Guides and dispersive materials that run into the PML. */
import assert from "node:assert/strict";
import { planCase } from "../../src/case/plan.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { gradientIn } from "../../src/physics/pml.ts";
import { Placement } from "../properties/placement.ts";
import { assertClose } from "../support/close.ts";
import { loadedTube } from "../support/loaded-tube.ts";
import { run } from "../support/tables.ts";

/** The most energy in the last quarter of a run, over that in the second. */
async function lateEnergy(options) {
  const { energy } = (await run({ ...options, monitors: [{ type: "energy", every: 4 }] })).tables
    .energy;
  const most = (quarter) =>
    Math.max(...energy.slice((quarter * energy.length) / 4, ((quarter + 1) * energy.length) / 4));
  return most(3) / most(1);
}

describe("a PML", () => {
  it("drains a tube with a ceramic core, whose backward modes a perfect match amplifies", async () => {
    assert.ok((await lateEnergy(loadedTube())) < 0.1);
  });

  it("stays stable in its corners in a uniform plasma", async () => {
    const mesh = {
      unit: "mm",
      box: { max: [4, 9, 4], cells: 1, pml: { cells: 2, sides: ["xmax", "zmax"] } },
    };
    const materials = [{ poles: [{ type: "drude", plasmaFrequency: 6e9 }] }];
    assert.ok((await lateEnergy({ ...loadedTube(), mesh, materials })) < 1.01);
  });

  it("keeps its perfect match for flat layers, weak contrasts and uniform guides", async () => {
    const tube = loadedTube();
    const layers = structuredClone(tube);
    layers.mesh.box.shapes[0].max[0] = 9;
    for (const options of [
      layers,
      { ...tube, materials: [{ region: "rod", epsilon: 2.1 }] },
      { ...tube, materials: [{ epsilon: 20 }] },
    ]) {
      assert.equal(Math.max(...(await planCase(options)).problem.pml.floors), 0);
    }
  });

  it("returns next to nothing from a plasma above its plasma frequency", async () => {
    const frequencies = [1.2e8, 2.2e8];
    const { shares } = (
      await run({
        mesh: {
          box: {
            max: [0.15, 0.15, 0.45],
            cells: [1, 1, 3],
            shapes: [{ type: "box", name: "half", min: [0, 0, 0.3], max: [0.15, 0.15, 0.45] }],
            pml: { cells: 3, sides: ["zmax"] },
          },
        },
        order: 3,
        materials: [{ region: "half", poles: [{ type: "drude", plasmaFrequency: 7e7 }] }],
        boundaries: [
          { type: "absorbing", surface: "zmin" },
          { type: "pmc", surface: ["ymin", "ymax"] },
        ],
        sources: [
          {
            type: "plane-wave",
            surface: "zmin",
            direction: "z",
            polarization: "x",
            signal: { type: "modulated", frequency: 1.8e8, bandwidth: 1.2e8 },
          },
        ],
        time: { end: 1e-7 },
        monitors: [{ type: "transmission", name: "shares", front: "zmin", frequencies }],
      })
    ).tables;
    const fresnel = frequencies.map((f) => 2 / (1 + Math.sqrt(1 - (7e7 / f) ** 2)) - 1);
    assertClose(shares.reflectance.map(Math.sqrt), fresnel, 5e-4);
  });

  it("returns under a thousandth of a guided wave from a slab whose ε comes from a pole", async () => {
    const field = async (cells) => {
      const shapes = [{ type: "box", name: "core", min: [0, 0, 0], max: [0.1, 0.1, 0.4] }];
      const { point } = (
        await run({
          mesh: {
            box: {
              max: [0.1, 0.3, 0.4],
              cells: [1, 2, 4],
              shapes,
              pml: { cells, sides: ["zmax"] },
            },
          },
          order: 3,
          precision: "single",
          materials: [
            { region: "core", poles: [{ type: "lorentz", deltaEpsilon: 10.5, frequency: 1.2e9 }] },
          ],
          boundaries: [
            { type: "pmc", surface: ["ymin", "ymax"] },
            { type: "absorbing", surface: "zmin" },
          ],
          sources: [
            {
              type: "dipole",
              at: [0.05, 0.05, 0.05],
              moment: [1, 0, 0],
              signal: { type: "modulated", frequency: 2.5e8, bandwidth: 3e8 },
            },
          ],
          time: { end: 5e-8 },
          monitors: [
            { type: "spectrum", name: "point", at: [0.033, 0.04, 0.26], frequencies: 2.5e8 },
          ],
        })
      ).tables;
      return [point.Ex_re[0], point.Ex_im[0]];
    };
    const [thin, thick] = [await field(3), await field(7)];
    assertClose(thin, thick, 1e-3 * Math.hypot(...thick));
  });

  it("is the same round a box that is turned", async () => {
    const mesh = boxMesh({ cells: 1, pml: 2 });
    const design = async (degrees) => {
      const at = new Placement({ axis: [1, 2, 3], degrees, shift: [5, 0, 0] });
      const { pml } = (
        await planCase({ mesh: at.mesh(mesh), pml: { region: "pml" }, time: { end: 1e-8 } })
      ).problem;
      return [
        pml.shift,
        ...Array.from(pml.elements, (_, i) => Math.hypot(...gradientIn(pml, i).flat())),
      ];
    };
    assertClose(await design(50), await design(0), 1);
  });
});
