import assert from "node:assert/strict";
import { compareOrders, sphereCase } from "../../examples/paper/sphere.ts";
import { compare, ROWS, solveRow } from "../../examples/paper/tables.ts";

const isCoarse = (row) =>
  row.case === "cavity" ? row.cells === 4 : row.cells === 8 && row.order < 3;

describe("the paper's experiments", () => {
  for (const row of ROWS.filter(isCoarse)) {
    it(`meet the ${row.case} table at order ${row.order} on ${row.cells} cells`, async () => {
      const { gap, ratio } = compare(row, await solveRow(row, ["threads=1"]));
      if (row.order <= 2) assert(gap <= 0.01, `${gap} from the independent values`);
      assert(ratio <= 1.15, `${ratio} times the paper's postprocessed errors`);
    });
  }

  it("gain from postprocessing around a coarse sphere", async () => {
    const settings = ["mesh.box.cells=7", "time.end=0.2/c0", "threads=1"];
    const { errors } = await compareOrders(sphereCase(settings));
    const mean = (column) => errors.reduce((sum, point) => sum + point[column], 0) / errors.length;
    for (const raw of [0, 2]) {
      // In free space, the table has a relative error of 0.16 on eight cells.
      assert(mean(raw) < 0.3, `err is ${mean(raw)}`);
      assert(mean(raw + 1) < mean(raw), `err* is ${mean(raw + 1)} against ${mean(raw)}`);
    }
  });
});
