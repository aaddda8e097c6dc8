import assert from "node:assert/strict";
import { Runtime } from "../../src/backend/runtime/runtime.ts";
import { ErrorMeter } from "../../src/backend/sampling/errors.ts";
import { Space } from "../../src/backend/space.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { cavityMode } from "../../src/physics/cavity.ts";
import { C0, Z0 } from "../../src/physics/constants.ts";
import { apply, constant, evaluator, variable, VARIABLES } from "../../src/physics/expression.ts";
import { VACUUM } from "../../src/physics/material.ts";
import { createRuntime } from "../linear/support.ts";
import { cavitySpace, interpolatedState } from "../postprocess/support.ts";
import { assertClose } from "../support/close.ts";
import { cube, problemOn } from "../support/problems.ts";

const mode = (min, max) => cavityMode({ min, max }, [1, 1, 1], [-1, 0, 1], VACUUM);
const scaled = ({ E, H, curlE, curlH }) => [E, Z0 * H, curlE, Z0 * curlH];
const zeroState = (space) => space.runtime.arena.allocate(space.stateBytes);

describe("error norms", () => {
  let runtime;
  before(async () => (runtime = await createRuntime()));

  for (const order of [0, 3, 6]) {
    it(`of a zero field of order ${order} are the exact field's norms, in SI units`, () => {
      // A cube of side 2 mm, away from the origin, at ωt = 1.
      const side = 2e-3;
      const { vertices, elements } = cube(order ? 2 : 4, 0.2);
      const mesh = { vertices: vertices.map((x) => 2 * x + 5), elements };
      const space = new Space(runtime, problemOn(mesh, order, { metresPerUnit: 1e-3 }));
      const meter = new ErrorMeter(space, mode([5e-3, 5e-3, 5e-3], [7e-3, 7e-3, 7e-3]));
      const k = (Math.sqrt(3) * Math.PI) / side;
      const errors = meter.measure(zeroState(space), 1 / (C0 * k));
      const expected = [Math.cos(1), Math.sin(1), k * Math.cos(1), k * Math.sin(1)];
      for (const norms of [errors, errors.postprocessed]) {
        const ratios = scaled(norms).map((norm, i) => norm / expected[i] / (side ** 1.5 / 2));
        assertClose(ratios, [1, 1, 1, 1], 1e-3);
      }
    });
  }

  it("allow the exact field to jump across faces", () => {
    const space = cavitySpace(runtime, cube(2), 2);
    const step = apply("choose", apply("less", variable("x"), 0.5), 3, 1);
    const zero = constant(0);
    const meter = new ErrorMeter(space, { E: [step, zero, zero], H: [zero, zero, zero] });
    const state = interpolatedState(space, () => [1, 0, 0, 0, 0, 0]);
    assertClose(scaled(meter.measure(state, 0)), [Math.SQRT2, 0, 0, 0], 1e-11);
  });

  it("are the same from a user's function, and have the same bits on two threads", async () => {
    const exact = mode([0, 0, 0], [1, 1, 1]);
    const asCallback = (expression) => ({
      kind: "callback",
      call: evaluator(expression),
      operands: VARIABLES.map(variable),
    });
    const measure = (on, field) => {
      const space = cavitySpace(on, cube(6, 0.2), 1); // More than one batch.
      const state = interpolatedState(space, (x, y, z) => [y * z, x, z, y, x * x, 1]);
      return new ErrorMeter(space, field).measure(state, 1e-9);
    };
    const alone = measure(runtime, exact);
    const called = measure(runtime, { E: exact.E.map(asCallback), H: exact.H.map(asCallback) });
    assertClose(scaled(called), scaled(alone), 1e-11);
    const pooled = await Runtime.create(nodePlatform, 2);
    const shared = measure(pooled, exact);
    pooled.dispose();
    assert.deepEqual(shared, alone);
  });
});
