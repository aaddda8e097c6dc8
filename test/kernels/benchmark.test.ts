import assert from "node:assert/strict";
import { benchmarkKernels } from "../../src/kernels/index.ts";

describe("benchmarkKernels", () => {
  it("times each kernel at the orders given", async () => {
    const { timings } = await benchmarkKernels({ orders: [0], seconds: 0 });
    assert.deepEqual(
      timings.map(({ kernel, order }) => `${kernel} ${order}`),
      ["stage 0", "matvec 0", "ldlt 0", "postprocess 0"],
    );
    for (const { nanoseconds } of timings) assert.ok(Number.isFinite(nanoseconds));
  });

  it("refuses an order without a kernel, and a time without an end", async () => {
    for (const orders of [[7], [-1], [1, 2.5], 3])
      await assert.rejects(benchmarkKernels({ orders, seconds: 0 }), /InputError: orders/);
    for (const seconds of [Infinity, NaN, -1])
      await assert.rejects(benchmarkKernels({ seconds }), /InputError: seconds/);
  });
});
