/** A spectrum is the device's own, whatever the signal, the scheme, the stride or the end. */
import assert from "node:assert/strict";
import { simulate } from "../../examples/validation/study.ts";
import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { createSimulation } from "../../src/node/index.ts";
import { C0, Z0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";

const frequencies = [3e7, 7e7];
const SPIKE = {
  type: "table",
  points: [
    [5.01e-9, 0],
    [5.04e-9, 1],
    [5.07e-9, 0],
  ],
};
const BOX = "(t > 3.33 ns) * (t < 7.21 ns)";

/** An empty line with a slab from z = 0.5 to 0.75, and a spectrum behind that. */
const line = (sources, time, more = {}) => ({
  mesh: {
    box: {
      max: [0.25, 0.25, 2],
      cells: [1, 1, 8],
      shapes: [{ type: "box", name: "slab", min: [0, 0, 0.5], max: [0.25, 0.25, 0.75] }],
    },
  },
  order: 2,
  threads: 1,
  boundaries: [
    { type: "periodic", surface: ["xmin", "xmax", "ymin", "ymax"] },
    { type: "absorbing" },
  ],
  sources,
  time,
  monitors: [{ type: "spectrum", at: [0.1, 0.1, 1.6], frequencies }],
  ...more,
});
const wave = (signal, keys = {}) => ({
  type: "plane-wave",
  direction: "z",
  polarization: "x",
  signal,
  ...keys,
});
const slab = (signal) => ({ type: "current", region: "slab", density: [1, 0, 0], signal });

/** The phasors of Ex over those of the wave, or of a slab of current: −Z₀ sin(kd/2)/k from its middle. */
async function response(source, time, others = [], more = {}) {
  const { table, summary } = await simulate(line([source, ...others], time, more));
  const { f, Ex_re, Ex_im } = table("spectrum");
  const errors = f.map((frequency, i) => {
    const k = (2 * Math.PI * frequency) / C0;
    const [size, path] =
      source.type === "current"
        ? [(-Z0 * Math.sin(k / 8)) / k, 0.975]
        : [1, 1.6 - (source.origin?.[2] ?? 0)];
    return Math.hypot(Ex_re[i] / size - Math.cos(k * path), Ex_im[i] / size + Math.sin(k * path));
  });
  return { error: Math.max(...errors), warnings: summary.warnings.join("\n") };
}

describe("a spectrum", () => {
  for (const [name, source] of Object.entries({
    "a damped sine": wave("sin(2*pi*5e7*t) * exp(-t/4e-9)"),
    "a wave that is under way at the inlet": wave(
      { type: "gaussian", width: 2e-9, delay: 0 },
      { origin: [0, 0, 0.3] },
    ),
    "a current that starts at its peak": slab("exp(-t/3e-9)"),
    "a box": slab(BOX),
    "a spike": slab(SPIKE),
  })) {
    for (const [scheme, step] of [
      ["lsrk54", 1e-10],
      ["lsrk134", 3e-10],
      ["multirate", "auto"],
    ]) {
      if (source.signal === SPIKE && step === "auto") continue;
      it(`of ${name} is right with ${scheme}`, async () => {
        const { error } = await response(source, { end: 7.2e-8, scheme, step });
        assertClose(error, 0, 3e-3);
      });
    }
  }

  it("has no alias of a second source's narrow tone", async () => {
    const monitors = [
      { type: "spectrum", at: [0.1, 0.1, 1.6], frequencies: { from: 1e7, to: 6e7, count: 101 } },
    ];
    const pulse = wave({ type: "gaussian", bandwidth: 8e7 });
    // A stride of four to a period would fold the tone into the band.
    for (const frequency of [2.27e8]) {
      const tone = wave({ type: "modulated", frequency, bandwidth: 8e6 });
      const { error } = await response(pulse, { end: 1.3e-6 }, [tone], { monitors });
      assertClose(error, 0, 1e-3);
    }
  });

  it("warns of what the step cannot follow, and of nothing else", async () => {
    const warningsOf = async (signal, step, keys) => {
      const simulation = await createSimulation(line([wave(signal, keys)], { end: 6e-8, step }));
      const { warnings } = simulation;
      simulation.dispose();
      return warnings.filter((warning) => /time\.step/.test(warning)).join();
    };
    assert.match(await warningsOf(SPIKE, 1e-10), /faster than steps of 100 ps .* near 5.05 ns/);
    const hidden = "exp(-((t - 20 ns)/4 ns)^2) + 1e4*exp(-((t - 20.013 ns)/0.1 ps)^2)";
    assert.match(await warningsOf(hidden, 1e-10), /miss 20% of it, most of all near 20.05 ns/);
    assert.match(
      await warningsOf("exp(-t/3 ns)", "auto"),
      /near the source "spectrum" may be \d\d% off/,
    );
    assert.equal(await warningsOf(SPIKE, "auto"), "");
    assert.equal(
      await warningsOf({ type: "modulated", frequency: 2e8, bandwidth: 3e8 }, "auto"),
      "",
    );
    assert.equal(await warningsOf({ type: "ramped-sine", frequency: 2e8 }, "auto"), "");
  });

  it("is set up without a walk through the steps to a mistaken end", async () => {
    const pulse = { type: "modulated", frequency: 5e7, bandwidth: 1e8 };
    const formula = { type: "current", density: ["exp(-((t - z/c0)/5 ns - 5)^2)", 0, 0] };
    const monitors = [{ type: "resonances", at: [0.1, 0.1, 1], band: frequencies }];
    for (const [source, more] of [
      [wave(pulse)],
      [slab("sin(2*pi*3e7*t)")],
      [formula, { monitors }],
    ]) {
      const simulation = await createSimulation(line([source], { end: 100 }, more));
      simulation.dispose();
      assert.match(simulation.warnings.join(), /Check "time.end"/);
    }
  });
});

describe("an incident field that is cut off between nodes", () => {
  it("is warned of", async () => {
    const warningsOf = async (mask) => {
      const E = [`${mask} * exp(-((t - z/c0)/4 ns - 5)^2)`, 0, 0];
      const source = { type: "incident", surface: "zmin", E, H: [0, 0, 0] };
      return (await planCase(line([source], { end: 5e-8 }), nodeFiles)).warnings.join();
    };
    assert.match(await warningsOf("(x < 0.2)"), /jumps to 0 on the faces/);
    assert.equal(await warningsOf("(z < 1)"), "");
  });
});

describe("a source's band", () => {
  const topOf = async (source, end) =>
    (await planCase(line([source], { end }, { monitors: [] }), nodeFiles)).spectrum.top;

  // A Gaussian's top is ⁴√15 / (2π width), and that of a narrow band is its carrier.
  for (const [name, source, top] of [
    ["a Gaussian", wave({ type: "gaussian", width: 1e-9 }), 15 ** 0.25 / 2e-9 / Math.PI],
    ["a narrow band", slab({ type: "modulated", frequency: 1e9, bandwidth: 5e7 }), 1e9],
    ["a sine", wave({ type: "ramped-sine", frequency: 1e9 }), 1e9],
    ["a decay", slab("exp(-t/1 ns)"), 1 / 2e-9 / Math.PI],
    ["a late burst", slab("exp(-(t/10 ns - 5)^2) + sin(2*pi*1e9*t) * exp(-(t/20 ns - 20)^2)"), 1e9],
    [
      "a function",
      slab((t) => Math.sin(2e9 * Math.PI * t) * Math.exp(-((t / 2e-8 - 5) ** 2))),
      1e9,
    ],
    [
      "a thin profile",
      { type: "current", density: ["abs(z - 0.51) < 1e-4", 0, 0], signal: "sin(2e9*pi*t)" },
      1e9,
    ],
    [
      "a formula",
      {
        type: "incident",
        E: ["sin(2e9*pi*t) * exp(-((t - z/c0)/20 ns - 5)^2)", 0, 0],
        H: [0, 0, 0],
      },
      1e9,
    ],
    ["a box", slab(BOX)],
    ["a step", slab("1 - exp(-(t/2 ns)^2)")],
    ["a spike", slab(SPIKE)],
    ["a sinc", slab("sin(2e9*pi*(t - 20.1 ns)) / (t - 20.1 ns)")],
  ]) {
    it(`is that of ${name}, however late the end`, async () => {
      const tops = [];
      for (const end of [5e-7, 1]) tops.push(await topOf(source, end));
      assertClose(
        tops.map((found) => found / (top ?? tops[0])),
        [1, 1],
        0.05,
      );
    });
  }
});
