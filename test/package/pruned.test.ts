import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseCase } from "../../src/case/parse.ts";
import { DIST, needsBuild } from "../support/browser.ts";

/** YAML's rarer forms, right and wrong, as the value of a key. */
const VALUES = [
  ...["0x2", "0o2", "2e0", ".inf", "~", "yes", "1:30", "2001-01-01", "'2'", '"\\x32"', '"\\q"'],
  ...["|\n  2", ">-\n  2", "&a 2\nthreads: *a", "*a", "{ <<: { a: 1 } }", "{ [a]: 1 }", "[1, 2"],
  ...["!!int 2", "!!str 2", "!own 2", "!!binary Mg==", "!!timestamp 2001-01-01", "!!merge <<"],
  ...["!!set { a }", "!!set { a: 1 }", "!!omap [a: 1, a: 2]", "!!pairs [{ a: 1, b: 2 }]", "2\n---"],
];

function outcome(parse: typeof parseCase, text: string): string {
  try {
    return JSON.stringify(parse(text));
  } catch (error) {
    return (error as Error).message;
  }
}

describe("the bundle, whose YAML library is pruned", () => {
  it("reads cases and their faults as the sources do", async function () {
    needsBuild(this);
    const built = await import(pathToFileURL(join(DIST, "index.js")).href);
    const examples = readdirSync("examples").filter((name) => name.endsWith(".yaml"));
    const rare = ["", "%YAML 1.1\n---\n", "%TAG ! tag:own:\n---\n"].flatMap((head) =>
      VALUES.map(
        (value) => `${head}mesh: { box: { cells: 1 } }\ntime: { end: 1 }\norder: ${value}\n`,
      ),
    );
    for (const text of [
      ...examples.map((name) => readFileSync(`examples/${name}`, "utf8")),
      ...rare,
    ])
      assert.equal(outcome(built.parseCase, text), outcome(parseCase, text), text);
  });
});
