import assert from "node:assert/strict";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/solver/checkpoint.ts";

describe("a checkpoint of several ranks' unknowns", () => {
  it("may have an array of more than 4 GiB", function () {
    this.timeout(300_000);
    // Pages of zeros that are never written take no memory.
    const fields = new Float64Array(2 ** 29 + 3);
    [fields[1], fields[2 ** 29 + 2]] = [1.5, -2.5];
    const checkpoint = { fingerprint: {}, step: 7, initialEnergy: 0, monitors: [], marks: [] };
    const parts = encodeCheckpoint({ ...checkpoint, solver: [fields] });
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const fill = (target) => {
      for (let done = 0; done < target.length;) {
        const part = parts.shift();
        if (Buffer.compare(part, target.subarray(done, done + part.length))) target.set(part, done);
        done += part.length;
      }
    };
    const [found] = decodeCheckpoint({ length, fill }).solver;
    assert.deepEqual([found.length, found[1], found.at(-1)], [fields.length, 1.5, -2.5]);
  });
});
