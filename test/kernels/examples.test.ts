import assert from "node:assert/strict";
import { cpSync, mkdirSync } from "node:fs";
import { addExport } from "../../src/cli/export.ts";
import { C0 } from "../../src/kernels/index.ts";
import { callCommand } from "../support/cli.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";
import { quietly, runSnippet, scratchFolder, snippets, underNode } from "./support.ts";

const example = async (name) => (await quietly(`${ROOT}/examples/kernels/${name}.ts`)).findings;

describe("the kernels' examples", () => {
  it("march a cavity's mode for half a period", async () => {
    assertClose(Object.values(await example("operator")).slice(1), [-1, 1, 1], 2e-4);
  });

  it("raise the order of another code's curl from 2 to 3", async () => {
    const { raw, postprocessed } = await example("postprocess");
    assertClose([raw.order, postprocessed.order], [2, 3], 0.3);
  });

  it("work on arrays", async () => {
    const { slopes, reflected, nearest } = await example("arrays");
    assertClose([...slopes, reflected, ...nearest], [0, 1, 2, -1, -1, -1, -0.2, 1.5, -0.5], 1e-14);
  });
});

describe("the snippets", () => {
  const path = scratchFolder();

  it("of docs/kernels.md print what they say", async () => {
    const printed = [];
    for (const [index, code] of snippets("kernels.md", "js").entries())
      printed.push(...(await runSnippet(code, path(`${index}.mjs`))).printed);
    const [frequency, curlH, solution] = printed;
    assertClose(frequency / (C0 / Math.SQRT2), 1, 1e-3);
    assertClose(curlH, [0, 0, 1], 1e-12);
    assertClose(solution, [1, 2], 1e-15);
  });

  it("of docs/wasi.md go there and back", async () => {
    mkdirSync(path("examples"));
    cpSync(`${ROOT}/examples/cavity.yaml`, path("examples/cavity.yaml"));
    const [there, host, back] = snippets("wasi.md", "sh")[0]
      .split("\n")
      .map((line) => line.split(" "));
    await callCommand(addExport, path(), ...there.slice(1));
    assert.equal(underNode(path(), host.slice(host.indexOf("run", 2))).code, 0);
    assert.match((await callCommand(addExport, path(), ...back.slice(1))).out, /384 elements/);

    const home = process.cwd();
    process.chdir(path());
    const run = runSnippet(snippets("wasi.md", "js")[0], path("wasi.mjs"));
    const { printed } = await run.finally(() => process.chdir(home));
    assertClose(printed, [3 / C0, 3 / C0], 1e-20);
  });
});
