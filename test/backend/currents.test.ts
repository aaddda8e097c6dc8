/** Currents that jump, or are thinner than an element. */
import assert from "node:assert/strict";
import { simulate } from "../../examples/validation/study.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { C0, Z0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { warped } from "../support/warp.ts";

const FREQUENCY = 6e7;
const K = (2 * Math.PI * FREQUENCY) / C0;
const AREA = 0.25 ** 2;
const BOX = { max: [0.25, 0.25, 1.5], cells: [1, 1, 6] };
const PULSE = "exp(-(t/4 ns - 4)^2)";

/** It leaves no charge behind. */
const ODD = `(t/4 ns - 4) * ${PULSE}`;

/** In a line far below its cut-off, a current along x sends E = −Z₀/2A ∫ J e^(ikz) dV forward. This is that integral's size. */
async function strength(source, mesh = { box: BOX }) {
  const { table, summary } = await simulate({
    mesh,
    order: 2,
    threads: 1,
    boundaries: [
      { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] },
      { type: "absorbing" },
    ],
    sources: [{ type: "current", ...source }],
    time: { end: 4.5e-8 },
    monitors: [{ type: "spectrum", at: [0.1, 0.1, 1.4], frequencies: FREQUENCY }],
  });
  const { Ex_re, Ex_im } = table("spectrum");
  return {
    size: (2 * AREA * Math.hypot(Ex_re[0], Ex_im[0])) / Z0,
    warnings: summary.warnings.join(),
  };
}

const slab = (thickness) => (2 * AREA * Math.sin((K * thickness) / 2)) / K;

/** |∫ PULSE e^(−iωt) dt| */
const SPECTRUM = 4e-9 * Math.sqrt(Math.PI) * Math.exp(-((Math.PI * FREQUENCY * 4e-9) ** 2));

describe("a current's density", () => {
  for (const [name, density, expected, tolerance = 1e-3] of [
    ["a slab between faces", "(z > 0.25) * (z < 0.5)", slab(0.25)],
    ["a thin, tilted sheet", "abs(z - 0.4 + 0.05*y) < 1e-4", slab(2e-4)],
    [
      "a thin Gaussian beside a face",
      "exp(-((z - 0.498)/0.002)^2)",
      AREA * 0.002 * Math.sqrt(Math.PI),
    ],
    ["a wire", "(y - 0.11)^2 + (z - 0.4)^2 < 0.003^2", 0.25 * Math.PI * 0.003 ** 2, 5e-3],
    [
      "a ball",
      "(x - 0.1)^2 + (y - 0.12)^2 + (z - 0.48)^2 < 0.05^2",
      (4 / 3) * Math.PI * 0.05 ** 3,
      5e-3,
    ],
  ]) {
    it(`has its whole strength as ${name}`, async () => {
      const { size, warnings } = await strength({ density: [density, 0, 0], signal: ODD });
      assertClose(size / expected, 1, tolerance);
      assert.equal(warnings, "");
    });
  }

  it("has its whole strength in curved elements", async () => {
    // The nodes move along the line, which keeps its shape.
    const bend = ([x, y, z]) => [x, y, z + 0.03 * Math.sin((2 * Math.PI * z) / 0.75)];
    const source = { density: ["abs(z - 0.4) < 1e-4", 0, 0], signal: ODD };
    const { size } = await strength(source, warped(boxMesh(BOX), 2, bend));
    assertClose(size / slab(2e-4), 1, 5e-3);
  });

  it("is integrated if it depends on t too, or else warned of", async () => {
    const run = (density) => strength({ density: [density, 0, 0] });
    const product = await run(`(abs(z - 0.4) < 1e-4) * ${PULSE}`);
    assertClose(product.size / SPECTRUM / slab(2e-4), 1, 1e-3);
    // A pulse that travels with its own wave adds up in phase.
    const travelling = PULSE.replace("t/4 ns", "(t - z/c0)/4 ns");
    const onFaces = await run(`(z > 0.25) * (z < 0.5) * ${travelling}`);
    assertClose(onFaces.size / SPECTRUM / (0.25 * AREA), 1, 1e-3);
    assert.equal(product.warnings + onFaces.warnings, "");
    const within = await run(`exp(-((z - 0.4)/0.01)^2) * ${travelling}`);
    assert.match(within.warnings, /thinner than the elements. It is only sampled/);
  });
});
