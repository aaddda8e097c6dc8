import assert from "node:assert/strict";
import { placement, transformed } from "../../src/mesh/layout/figures.ts";
import { measured, microstrip } from "../mesh/board/support.ts";
import { assertClose } from "../support/close.ts";
import { seeded } from "../support/random.ts";

describe("a board that is moved and turned", () => {
  for (const seed of [1, 2, 3, 4]) {
    it(`keeps its copper, its feed and about its time step (seed ${seed})`, async () => {
      const random = seeded(seed);
      const [width, branch] = [1.2 + 0.5 * random(), 3 * random()];
      const board = (transform) => {
        const moved = (...points) => transformed(transform, points);
        // The branch only touches the line, so round-off must not part them.
        const shapes = [moved([-6, 0], [6, 0]), moved([branch, width / 2], [branch, 7])].map(
          (points) => ({ points, width }),
        );
        const [start, tip] = moved([-6, 0], [branch, 6]);
        return microstrip(
          { shapes },
          {
            outline: { points: moved([-9, -4], [9, -4], [9, 9], [-9, 9]) },
            feeds: [{ name: "in", at: start, from: "ground", to: "top" }],
            vias: [{ at: tip, diameter: 0.3 }],
          },
        );
      };
      const home = await measured(board(placement([0, 0])));
      const away = await measured(
        board(placement([200 * random(), 200 * random()], 180 * random())),
      );
      const names = ["top", "ground", "core", "in", "vias"];
      assertClose(
        names.map((name) => away.size[name] / home.size[name]),
        [1, 1, 1, 1, 1],
        1e-3,
      );
      assertClose(home.size.in, width, 1e-5);
      assert.deepEqual([away.outside.untagged, away.warnings], [0, []]);
      assert.ok(away.quality.volumeToArea.min > 0.4 * home.quality.volumeToArea.min);
    });
  }
});
