/** Results under the run's floor are marked, and those that are not marked are right. */
import assert from "node:assert/strict";
import { MU0, Z0 } from "../../src/physics/constants.ts";
import { sParameters, waveguide } from "../ports/support.ts";
import { assertClose } from "../support/close.ts";
import { run } from "../support/tables.ts";

const frequencies = [1e8, 3e8, 1e9];
const SIDES = { type: "pmc", surface: ["ymin", "ymax"] };
const [COPPER, SIZE] = [5.8e7, 0.05];

/** |2η / (Z₀ sinh γt)|, for a metal far more conductive than the vacuum. */
function transmitted(conductivity, thickness, f) {
  const depth = 1 / Math.sqrt(Math.PI * f * MU0 * conductivity);
  const x = thickness / depth;
  return (2 * Math.SQRT2) / (conductivity * depth * Z0 * Math.hypot(Math.sinh(x), Math.sin(x)));
}

function line(parts) {
  return {
    order: 2,
    mesh: { box: { min: [0, 0, -SIZE], max: [SIZE, SIZE, SIZE], cells: [1, 1, 2], ...parts } },
  };
}

const foil = (thickness) => ({
  ...line({ surfaces: [{ name: "foil", min: [0, 0, 0], max: [SIZE, SIZE, 0] }] }),
  boundaries: [SIDES, { type: "conductor", surface: "foil", conductivity: COPPER, thickness }],
});

/** |E| behind a shield, and the warnings of floors. */
async function behind(shield, time, monitor = { type: "spectrum", at: [0.02, 0.03, 0.03] }) {
  const { tables, warnings } = await run({
    ...shield,
    boundaries: [...shield.boundaries, { type: "absorbing", surface: ["zmin", "zmax"] }],
    sources: [
      {
        type: "plane-wave",
        surface: "zmin",
        direction: "z",
        polarization: "x",
        origin: [0, 0, -SIZE],
        signal: { type: "gaussian", bandwidth: 1.2e9 },
      },
    ],
    time,
    monitors: [{ ...monitor, name: "p", frequencies }],
  });
  const { Ex_re, Ex_im } = tables.p;
  return {
    sizes: Ex_re?.map((re, i) => Math.hypot(re, Ex_im[i])),
    floors: warnings.filter((text) => text.includes("floor")),
  };
}

describe("the floor of a run", () => {
  it("is not reached behind a thin foil", async () => {
    const { sizes, floors } = await behind(foil(3e-6), { end: 1e-7, decay: 1e-6 });
    assert.deepEqual(floors, []);
    assertClose(
      sizes.map((size, i) => size / transmitted(COPPER, 3e-6, frequencies[i])),
      [1, 1, 1],
      0.02,
    );
  });

  it("is the end of the run, while the field still diffuses through a thick one", async () => {
    for (const monitor of [undefined, { type: "transmission", back: "zmax" }]) {
      const { floors } = await behind(foil(35e-6), { end: 1e-7, decay: 1e-6 }, monitor);
      assert.match(floors.join("\n"), /At 100 MHz, 300 MHz, 1 GHz, .* the end of the run cuts off/);
    }
  });

  it("is the fit of the metal's impedance in a long run", async () => {
    const { sizes, floors } = await behind(foil(20e-6), { end: 3e-8 });
    assertClose(sizes[0] / transmitted(COPPER, 20e-6, 1e8), 1, 0.05);
    assert.equal(floors.length, 1);
    assert.match(floors[0], /^At (300 MHz, )?1 GHz, .* the fit of a conductor's impedance/);
  });

  it("is what leaks through a plate whose skin is not resolved", async () => {
    const shapes = [{ type: "box", name: "plate", min: [0, 0, 0], max: [SIZE, SIZE, 0.01] }];
    const plate = {
      ...line({ shapes }),
      boundaries: [SIDES],
      materials: [{ region: "plate", conductivity: 1e3 }],
    };
    assert.match(
      (await behind(plate, { end: 1e-8 })).floors.join("\n"),
      /1 GHz, .* leaks through the material of 1000 S\/m/,
    );
  });

  it("is round-off sooner in single precision", async () => {
    const { floors } = await behind({ ...foil(20e-6), precision: "single" }, { end: 1e-8 });
    assert.match(floors.join("\n"), /1 GHz, .* round-off leaves\. Use "precision: double"/);
  });

  it("holds for S-parameters too", async () => {
    const ports = [waveguide("zmin"), waveguide("zmax")];
    const { warnings } = await run({
      ...foil(20e-6),
      ports,
      monitors: [sParameters(frequencies, { excite: [1] })],
    });
    assert.match(
      warnings.join("\n"),
      /^At (300 MHz, )?1 GHz, the weakest transmissions of "s" lie under the run's floor/,
    );
  });
});
