import assert from "node:assert/strict";
import fc from "fast-check";
import { rowsOf } from "../../src/backend/runtime/program.ts";
import { Scheduler } from "../../src/backend/runtime/scheduler.ts";

/** The items of some tasks as [job, item], in the order in which one thread does its own and then the others'. */
function itemsDone(tasks, threads, most = Infinity) {
  const scheduler = new Scheduler(threads);
  const done = [];
  const kernel = (job, first, last) => {
    assert.ok(first < last);
    for (let item = first; item < last; item++) done.push([job, item]);
  };
  const rows = tasks.flatMap((task, job) => rowsOf({ ...task, job }, 0, threads, most));
  scheduler.start(Uint32Array.from(rows), 1);
  while (scheduler.busy) scheduler.work(0, [kernel], 0);
  return done;
}

const range = (first, count) => Array.from({ length: count }, (_, i) => first + i);

describe("the scheduler", () => {
  it("does each item once, and each task before the next", () => {
    const task = fc.record({
      first: fc.nat(20),
      count: fc.nat(200),
      grain: fc.double({ min: 0.1, max: 300, noNaN: true }),
      cuts: fc.array(fc.nat(240)).map((cuts) => cuts.sort((a, b) => a - b)),
    });
    const holds = (tasks, threads, most) => {
      const done = itemsDone(tasks, threads, most);
      const expected = tasks.flatMap(({ first, count }, job) =>
        range(first, count).map((item) => [job, item]),
      );
      const jobs = (items) => items.map(([job]) => job);
      assert.deepEqual(jobs(done), jobs(expected));
      assert.deepEqual(
        done.sort((a, b) => a[0] - b[0] || a[1] - b[1]),
        expected,
      );
    };
    const upTo = (max) => fc.integer({ min: 1, max });
    fc.assert(fc.property(fc.array(task), upTo(7), upTo(12), holds), { seed: 1 });
  });

  it("gives a thread the same share of a segment, however far the task reaches", () => {
    const own = (count) =>
      itemsDone([{ count, grain: 10, cuts: [40, 100] }], 2)
        .slice(0, count / 2)
        .map(([, item]) => item);
    assert.deepEqual(own(40), range(0, 20));
    assert.deepEqual(own(100), [...range(0, 20), ...range(40, 30)]);
  });
});
