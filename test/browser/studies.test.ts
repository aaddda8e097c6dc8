import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DIST, ISOLATION, serve, useChromium } from "../support/browser.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";

describe("studies in Chromium", () => {
  const open = useChromium();

  it("sweep a cavity to its closed form, tune it, and can be cancelled", async () => {
    const page = await open(await serve(DIST, ISOLATION, { "/index.html": "<!doctype html>" }));
    const seen = await page.evaluate(
      async (text) => {
        const { optimize, parseCase, sweep } = await import("/index.js");
        const options = parseCase(text, "tuning.yaml", ["sweep.L=[120]", "L=134"]);
        const { tables } = await sweep(options);
        const { best } = await optimize({
          ...options,
          optimize: { ...options.optimize, maxRuns: 3 },
        });
        const stopped = await sweep(options, { signal: AbortSignal.abort() }).catch(
          ({ name }) => name,
        );
        return { f: tables.resonances.columns.f[0], L: best.parameters.L, stopped };
      },
      readFileSync(`${ROOT}/examples/tuning.yaml`, "utf8"),
    );
    const lowest = (L) => (299792458e3 / 2) * Math.hypot(1 / L, 1 / 90);
    assertClose(seen.f, lowest(120), 1e-4 * seen.f);
    assertClose(lowest(seen.L), 2e9, 2e6);
    assert.equal(seen.stopped, "AbortError");
  });
});
