import { Operator } from "../../src/backend/operator/operator.ts";
import { Runtime } from "../../src/backend/runtime/runtime.ts";
import { fitter } from "../../src/backend/sources/interpolate.ts";
import { Space } from "../../src/backend/space.ts";
import { indexOf, multiIndices } from "../../src/element/multi-index.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { assertClose } from "../support/close.ts";
import { motleyProblem } from "../support/problems.ts";
import { seeded } from "../support/random.ts";
import { referenceOperator } from "../support/reference-operator.ts";

/** Writes the reference operator's nodal values into a state. */
function load(space, nodal, state) {
  const { runtime, order, size, corners, elementAt } = space;
  const pairs = [...elementAt].flatMap((element) =>
    multiIndices(order).flatMap((alpha) => {
      const inMesh = [];
      alpha.forEach((part, i) => (inMesh[corners[4 * element + i]] = part));
      const at = 6 * (element * size + indexOf(inMesh));
      return [0, 3, 1, 4, 2, 5].map((component) => nodal[at + component]);
    }),
  );
  const { arena } = runtime;
  runtime.run([
    fitter(space, arena)(arena.integers(space.slotsOf()), space.count, arena.doubles(pairs), state),
  ]);
}

describe("the stage kernel", () => {
  for (let order = 0; order <= 6; order++) {
    it(`agrees with the textbook operator on random data at order ${order}`, async () => {
      const problem = motleyProblem(order, order);
      const runtime = await Runtime.create(nodePlatform);
      const space = new Space(runtime, problem);
      const operator = new Operator(space, []);
      const [input, output] = operator.states;
      const read = (state) => runtime.memory.doubles(state, space.zeros / 8).slice();

      const u = new Float64Array(6 * space.count * space.size).map(seeded(order));
      load(space, u, input);
      const update = { input, previous: input, output, keep: 0, recall: 0, gain: 1 / space.length };
      runtime.run(operator.tasks(update, runtime.arena));
      load(space, referenceOperator(problem)(u), input);

      const largest = read(input).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      assertClose(read(output), read(input), 1e-12 * largest);
    });
  }
});
