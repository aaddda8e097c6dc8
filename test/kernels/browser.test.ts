import assert from "node:assert/strict";
import { DIST, serve, useChromium } from "../support/browser.ts";
import { assertClose } from "../support/close.ts";
import { snippets } from "./support.ts";

describe("maxwell-dg/kernels in a page", () => {
  const open = useChromium();

  it("runs the snippets of docs/kernels.md, with no bundler and no isolation", async () => {
    const scripts = snippets("kernels.md", "js").map((code, index) => [
      `/${index}.js`,
      code.replace("maxwell-dg/kernels", "/kernels.js").replace("console.log", "export default "),
    ]);
    const files = { "/index.html": "<!doctype html>", ...Object.fromEntries(scripts) };
    const page = await open(await serve(DIST, {}, files));
    const printed = [];
    for (const [path] of scripts) {
      const text = await page.evaluate(
        `import("${path}").then((module) => String(module.default))`,
      );
      printed.push(text.split(",").map(Number));
    }
    assertClose(printed[0], 211.985e6, 1e5);
    assertClose(printed.slice(1).flat(), [0, 0, 1, 1, 2], 1e-12);
    assert.deepEqual(page.errors, []);
  });
});
