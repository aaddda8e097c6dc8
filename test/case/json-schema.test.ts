import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "yaml";
import { fromJSONSchema } from "zod";
import { ROOT } from "../support/needs.ts";

describe("the JSON Schema of cases", () => {
  let schema;
  before(() => {
    const folder = mkdtempSync(join(tmpdir(), "maxwell-schema-"));
    const path = join(folder, "case.schema.json");
    execFileSync(process.execPath, ["--import", "tsx", "scripts/write-schema.ts", path], {
      cwd: ROOT,
    });
    schema = fromJSONSchema(JSON.parse(readFileSync(path, "utf8")));
    rmSync(folder, { recursive: true });
  });
  const read = (path) => parse(readFileSync(join(ROOT, path), "utf8"));

  it("accepts the examples", () => {
    const examples = readdirSync(join(ROOT, "examples"), { recursive: true }).filter((name) =>
      name.endsWith(".yaml"),
    );
    for (const name of [...examples, "../test/fixtures/golden/p2.json"]) {
      assert.ifError(schema.safeParse(read(`examples/${name}`)).error);
    }
  });

  it("refuses misspelt keys and values of the wrong kind", () => {
    const cavity = read("examples/cavity.yaml");
    for (const change of [
      { ordr: 2 },
      { mesh: { box: { cell: 4 } } },
      { boundaries: [{ type: "metal" }] },
      { initial: { E: [0, [], 0] } },
    ]) {
      assert.equal(
        schema.safeParse({ ...cavity, ...change }).success,
        false,
        JSON.stringify(change),
      );
    }
  });
});
