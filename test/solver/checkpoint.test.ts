import assert from "node:assert/strict";
import { InputError } from "../../src/base/errors.ts";
import { decodeCheckpoint, encodeCheckpoint, sourceOf } from "../../src/solver/checkpoint.ts";
import { concatenate } from "../../src/solver/store.ts";
import { AnalyticSolver, simulate } from "../support/analytic-solver.ts";
import { assertSameResults, EVERY_MONITOR } from "../support/results.ts";

const create = (options = {}, specs = EVERY_MONITOR) =>
  simulate(specs, new AnalyticSolver({ steps: 40, exact: {}, ...options }));

describe("save and restore", () => {
  it("give the files of an unbroken run, in a new simulation or going back", async () => {
    const whole = create();
    const saves = [whole.save()];
    for (const count of [17, 23]) {
      await whole.step(count);
      saves.push(whole.save());
    }
    const expected = whole.files();
    for (const [simulation, saved] of [...saves.map((one) => [create(), one]), [whole, saves[1]]]) {
      simulation.restore(saved);
      await simulation.run();
      assertSameResults(simulation.files(), expected);
      assert.equal(Buffer.compare(simulation.save(), saves[2]), 0);
    }
  });

  it("refuse a change to any byte, any cut and any addition, and change nothing", async () => {
    const simulation = create({}, [{ type: "energy" }]);
    await simulation.step(2);
    const saved = simulation.save();
    await simulation.step();
    const refuses = (bytes) => assert.throws(() => simulation.restore(bytes), InputError);
    saved.forEach((byte, at) => {
      refuses(saved.with(at, byte ^ (1 << (at % 8))));
      refuses(saved.subarray(0, at));
    });
    refuses(Uint8Array.of(...saved, 0));
    assert.equal(simulation.progress.step, 3);
  });

  it("name the format of a newer checkpoint", () => {
    assert.throws(() => create().restore(create().save().with(8, 4)), /format 4.*up to 3/);
  });

  it("hold derived values of any plain kind exactly, and refuse others", () => {
    const modes = [Float32Array.of(0.1), { signs: Int8Array.of(-1, 1, 1), 2: Uint32Array.of(7) }];
    const derived = { modes, limits: [-0, NaN, -Infinity, 0.1 + 0.2, null], scheme: "ß" };
    const saved = create({ derived }).save();
    const checkpoint = decodeCheckpoint(sourceOf(saved));
    assert.deepEqual(checkpoint.derived, derived);
    assert.deepEqual(concatenate(encodeCheckpoint(checkpoint)), saved);
    for (const value of [new Map(), Math.sin])
      assert.throws(() => create({ derived: { value } }).save(), /only plain data/);
  });
});
