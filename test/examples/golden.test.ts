import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createSimulation, readCase } from "../../src/node/index.ts";
import { Z0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { ROOT } from "../support/needs.ts";

const FOLDER = `${ROOT}/test/fixtures/golden`;
const expected = JSON.parse(readFileSync(`${FOLDER}/expected.json`, "utf8"));

function lastRow(csv) {
  const rows = new TextDecoder()
    .decode(csv)
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return Object.fromEntries(rows[0].map((column, index) => [column, Number(rows.at(-1)[index])]));
}

describe("the golden cases", () => {
  for (const [file, probes] of Object.entries(expected)) {
    it(`meet an independent implementation in ${file}`, async () => {
      const simulation = await createSimulation(readCase(`${FOLDER}/${file}`));
      await simulation.run();
      const files = simulation.files();
      simulation.dispose();
      for (const [name, values] of Object.entries(probes)) {
        const row = lastRow(files[`${name}.csv`]);
        assert.deepEqual(Object.keys(row).sort(), Object.keys(values).sort());
        for (const [column, value] of Object.entries(values)) {
          const unit = column === "t" ? value : column.includes("H") ? 1 / Z0 : 1;
          assertClose(row[column], value, 1e-9 * unit, `${name} ${column}`);
        }
      }
    });
  }
});
