import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { createSimulation } from "../../src/node/solver.ts";
import { DIST, ISOLATION, serve, useChromium } from "../support/browser.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";
import { until } from "../support/until.ts";

const CASE = {
  mesh: {
    box: { cells: 4, shapes: [{ type: "box", name: "slab", min: [0, 0, 0.5], max: [1, 1, 0.75] }] },
  },
  materials: [{ region: "slab", epsilon: 2 }],
  boundaries: [{ type: "absorbing" }],
  sources: [
    { type: "plane-wave", direction: [0, 0, 1], polarization: [1, 0, 0], signal: "sin(1e9*t)" },
  ],
  time: { end: 6e-9 },
  threads: 2,
};
const POINTS = [0.3, 0.4, 0.55, 0.8, 0.1, 0.2];

const FILES = {
  "/index.html": '<!doctype html><script type="module" src="page.js"></script>',
  "/page.js": 'import * as library from "./index.js"; Object.assign(globalThis, library);',
  "/own.js": `import { createSimulation } from "./index.js";
    onmessage = async ({ data: [options, points] }) => {
      const simulation = await createSimulation(options);
      await simulation.run();
      postMessage([...simulation.sampleMany(points, { postprocess: true })]);
    };`,
};

const inOwnWorker = (given) =>
  new Promise((resolve) => {
    const worker = new Worker("own.js", { type: "module" });
    worker.onmessage = ({ data }) => resolve(data);
    worker.postMessage(given);
  });

const refusal = (options) =>
  window.createSimulation(options).then(
    () => "none",
    (error) => `${error.name}: ${error.message}`,
  );

describe("the library in Chromium", () => {
  const open = useChromium();
  const pageWith = async (headers) => open(await serve(DIST, headers, FILES));
  let expected;
  const assertLikeNode = (values) => assertClose(values, expected, 1e-11);

  before(async () => {
    const simulation = await createSimulation(CASE);
    await simulation.run();
    expected = [...simulation.sampleMany(POINTS, { postprocess: true })];
    assert.ok(Math.abs(expected[0]) > 0.1);
    simulation.dispose();
  });

  for (const [name, headers, threads] of [
    ["isolated", ISOLATION, 2],
    ["not isolated", {}, 1],
  ]) {
    describe(name, () => {
      it("steps in workers, is cancelled and continued, and gives Node's numbers", async () => {
        const page = await pageWith(headers);
        const seen = await page.evaluate(
          async ([options, points]) => {
            const simulation = (globalThis.kept = await window.createSimulation(options));
            const stepping = simulation.step(3);
            const steps = [simulation.progress.step];
            await stepping;
            steps.push(simulation.progress.step);
            const controller = new AbortController();
            const cancelled = simulation.run({ signal: controller.signal });
            controller.abort();
            const outcome = await cancelled.catch((error) => error.name);
            steps.push(simulation.progress.step);
            const fractions = [];
            await simulation.run({ onProgress: ({ fraction }) => fractions.push(fraction) });
            const values = [...simulation.sampleMany(points, { postprocess: true })];
            return { steps, outcome, fractions, values, backend: simulation.summary().backend };
          },
          [CASE, POINTS],
        );
        // Nothing is computed before `step` returns.
        assert.deepEqual(seen.steps, [0, 3, 4]);
        assert.equal(seen.outcome, "AbortError");
        assert.equal(seen.fractions.at(-1), 1);
        assert.equal(seen.backend.threads, threads);
        assertLikeNode(seen.values);
        assert.equal(page.workers().length, threads);
        await page.evaluate(() => globalThis.kept.dispose());
        await until(() => page.workers().length === 0);
        assert.deepEqual(page.errors, []);
      });

      it("continues a port's spectra, and ends where Node does", async () => {
        const text = readFileSync(`${ROOT}/test/fixtures/checkpoint/cases/ringing.yaml`, "utf8");
        const solve = async (options, create = window.createSimulation) => {
          const simulation = await create(options);
          await simulation.run();
          const { steps } = simulation.summary();
          const { Ez_re, Ez_im } = simulation.result("spectrum").columns;
          simulation.dispose();
          return [steps, ...Ez_re, ...Ez_im];
        };
        const page = await pageWith(headers);
        const inNode = await solve(parse(text), createSimulation);
        assertClose(await page.evaluate(solve, parse(text)), inNode, 1e-3);
      });

      it("runs several side by side, while one is disposed of in mid-run", async () => {
        const page = await pageWith(headers);
        const [first, second, third] = await page.evaluate(
          async ([options, points]) => {
            const all = await Promise.all([1, 2, 3].map(() => window.createSimulation(options)));
            const runs = all.map(async (simulation) => {
              await simulation.run();
              return [...simulation.sampleMany(points, { postprocess: true })];
            });
            all[1].dispose();
            return Promise.all(runs.map((run) => run.catch((error) => error.message)));
          },
          [CASE, POINTS],
        );
        assertLikeNode(first);
        assert.match(second, /disposed of/);
        assert.deepEqual(third, first);
      });

      it("works inside the page's own worker", async () => {
        const page = await pageWith(headers);
        assertLikeNode(await page.evaluate(inOwnWorker, [CASE, POINTS]));
      });

      it("names the cure where a policy forbids its workers, and the cure works", async () => {
        const policy = "script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'";
        const page = await pageWith({ ...headers, "Content-Security-Policy": policy });
        assert.match(await page.evaluate(refusal, CASE), /^RunError: .*blob: to worker-src/);
        assertLikeNode(await page.evaluate(inOwnWorker, [{ ...CASE, threads: 1 }, POINTS]));
      });
    });
  }

  it("runs where an isolated page has no SharedArrayBuffer, or no room for 4 GiB", async () => {
    const likeAPhone = () => {
      WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
        construct(Memory, [limits]) {
          if (limits.maximum > 2 ** 13) throw new RangeError("Out of memory");
          return new Memory(limits);
        },
      });
    };
    for (const [cripple, threads] of [
      [() => delete globalThis.SharedArrayBuffer, 1],
      [likeAPhone, 2],
    ]) {
      const page = await pageWith(ISOLATION);
      await page.addInitScript(cripple);
      await page.reload();
      const seen = await page.evaluate(
        async ([options, points]) => {
          const simulation = await window.createSimulation(options);
          await simulation.run();
          return [
            simulation.summary().backend.threads,
            ...simulation.sampleMany(points, { postprocess: true }),
          ];
        },
        [CASE, POINTS],
      );
      assert.equal(seen[0], threads);
      assertLikeNode(seen.slice(1));
    }
  });

  it("names the cure where a policy forbids WebAssembly", async () => {
    const page = await pageWith({ "Content-Security-Policy": "script-src 'self'" });
    assert.match(await page.evaluate(refusal, CASE), /^RunError: .*'wasm-unsafe-eval'/);
  });

  it("says so where the engine has no SIMD, no WebAssembly, or an older JavaScript", async () => {
    const noSimd = () => {
      WebAssembly.validate = () => false;
      WebAssembly.compile = () => Promise.reject(new WebAssembly.CompileError("invalid opcode"));
    };
    for (const cripple of [
      noSimd,
      () => delete globalThis.WebAssembly,
      () => delete Array.prototype.toSorted,
    ]) {
      const page = await pageWith({});
      await page.evaluate(cripple);
      assert.match(await page.evaluate(refusal, CASE), /^RunError: .*needs WebAssembly with SIMD/);
    }
  });
});
