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
    // Half of the frequency keeps the wave resolved on this mesh.
    const settings = [
      "mesh.box.cells=7",
      "sources[0].signal=cos(3*pi*c0*t)",
      "time.end=0.3/c0",
      "threads=1",
    ];
    const { errors } = await compareOrders(sphereCase(settings));
    const mean = (column) => errors.reduce((sum, point) => sum + point[column], 0) / errors.length;
    for (const raw of [0, 2]) {
      assert(mean(raw) < 0.1, `err is ${mean(raw)}`);
      assert(mean(raw + 1) < 0.7 * mean(raw), `err* is ${mean(raw + 1)} against ${mean(raw)}`);
    }
  });
});
