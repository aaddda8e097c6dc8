import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { VERSION } from "../../src/base/version.ts";
import { ROOT } from "../support/needs.ts";

describe("the version", () => {
  it("is the package's", () => {
    assert.equal(VERSION, JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8")).version);
  });
});
