import assert from "node:assert/strict";
import { postprocessing } from "../../src/backend/postprocess/whole-mesh.ts";
import { Runtime } from "../../src/backend/runtime/runtime.ts";
import { sampleOnce, Sampler } from "../../src/backend/sampling/sampler.ts";
import { PAIR } from "../../src/backend/space.ts";
import { dot, subtract, vectorAt } from "../../src/base/vector.ts";
import { multiply } from "../../src/element/matrix.ts";
import { volumeSize } from "../../src/element/multi-index.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { createRuntime } from "../linear/support.ts";
import { cavitySpace, interpolatedState, scaledRows, sitesIn } from "../postprocess/support.ts";
import { assertClose } from "../support/close.ts";
import { cube } from "../support/problems.ts";
import { seeded } from "../support/random.ts";

const mesh = cube(3, 0.2);
const wavy = (x, y, z) =>
  [x * y, y - z, z + x, x, 2 * y, y * z].map((phase) => Math.sin(3 * phase));

function randomSites(count) {
  const random = seeded(count);
  const lambda = () => {
    const weights = [0, 1, 2, 3].map(() => Math.abs(random()));
    return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
  };
  return {
    elements: Int32Array.from({ length: count }, () => Math.abs(random()) * 161.9),
    barycentric: Float64Array.from(Array.from({ length: count }, lambda).flat()),
  };
}

function position({ elements, barycentric }, i) {
  const corners = [0, 1, 2, 3].map((c) =>
    vectorAt(mesh.vertices, mesh.elements[4 * elements[i] + c]),
  );
  return multiply([[...barycentric.subarray(4 * i, 4 * i + 4)]], corners)[0];
}

describe("sampling", () => {
  let runtime;
  before(async () => (runtime = await createRuntime()));

  for (let k = 0; k <= 6; k++) {
    it(`gives a polynomial of degree ${k} and its curl`, () => {
      const field = (x, y, z) => [y, z, x, z, x, y].map((s, i) => (i + 1) * (s + 1) ** k);
      const slope = (s) => k * (s + 1) ** (k - 1);
      const curl = (x, y, z) =>
        [z, x, y, y, z, x].map((s, i) => [-2, -3, -1, 6, 4, 5][i] * slope(s));
      const space = cavitySpace(runtime, mesh, k);
      const sites = randomSites(50);
      scaledRows(sampleOnce(space, interpolatedState(space, field), sites, false)).forEach(
        (row, i) => {
          const point = position(sites, i);
          assertClose(row, [...field(...point), ...curl(...point)], 1e-9);
        },
      );
    });
  }

  it("leaves a polynomial that meets the boundary conditions as it is", () => {
    const bump = (s) => s * (1 - s);
    const field = (x, y, z) => [bump(y) * bump(z), 0, bump(x) * bump(y), y ** 4, x * z, 1];
    const space = cavitySpace(runtime, mesh, 4);
    const [state, sites] = [interpolatedState(space, field), randomSites(200)];
    const [raw, postprocessed] = [false, true].map((postprocess) =>
      scaledRows(sampleOnce(space, state, sites, postprocess)).flat(),
    );
    assertClose(postprocessed, raw, 1e-10);
  });

  for (const postprocess of [false, true]) {
    describe(postprocess ? "postprocessed" : "raw", () => {
      let space, state;
      before(() => {
        space = cavitySpace(runtime, mesh, 2);
        state = interpolatedState(space, wavy);
      });

      it("gives NaN outside the mesh and nothing for no points", () => {
        const sites = randomSites(3);
        const inside = sampleOnce(space, state, sites, postprocess);
        sites.elements[1] = -1;
        assert.deepEqual(sampleOnce(space, state, sites, postprocess), inside.fill(NaN, 12, 24));
        const none = new Sampler(space, runtime.arena, randomSites(0), postprocess).keepFactors();
        assert.equal(none.read(state).length, 0);
      });

      it("gives the same in batches as a probe does at once, and frees its memory", () => {
        const sites = randomSites(40000);
        const probe = new Sampler(space, runtime.arena, sites, postprocess).keepFactors();
        const { top } = runtime.memory;
        assert.deepEqual(sampleOnce(space, state, sites, postprocess), probe.read(state));
        assert.equal(runtime.memory.top, top);
      });

      it("lets a probe follow the state, also after the memory has grown", () => {
        const sites = randomSites(5);
        const probe = new Sampler(space, runtime.arena, sites, postprocess).keepFactors();
        const values = probe.read(state);
        runtime.arena.allocate(runtime.memory.u8.length);
        const other = interpolatedState(space, (x, y, z) => wavy(z, x, y));
        assert.equal(probe.read(other), values);
        assert.deepEqual(values, sampleOnce(space, other, sites, postprocess));
      });

      it("gives the same bits on two threads", async () => {
        const pooled = await Runtime.create(nodePlatform, 2);
        const shared = cavitySpace(pooled, mesh, 2);
        const sites = randomSites(10000);
        const values = sampleOnce(shared, interpolatedState(shared, wavy), sites, postprocess);
        pooled.dispose();
        assert.deepEqual(values, sampleOnce(space, state, sites, postprocess));
      });
    });
  }

  it("postprocesses a whole mesh to the same curls with and without the fields", () => {
    const space = cavitySpace(runtime, mesh, 3);
    const state = interpolatedState(space, wavy);
    const [alone, both] = [true, false].map((curlsOnly) => {
      const { task, curls } = postprocessing(space, runtime.arena, state, { curlsOnly });
      runtime.run([task]);
      return runtime.memory.doubles(curls, (space.count * space.elementBytes) / 8).slice();
    });
    assert.ok(both.every((value) => value !== 0));
    assert.deepEqual(alone, both);
  });

  it("postprocesses a whole mesh to the fields that sampling gives", () => {
    const space = cavitySpace(runtime, mesh, 1);
    const state = interpolatedState(space, wavy);
    const { task, fields } = postprocessing(space, runtime.arena, state);
    runtime.run([task]);
    space.elementAt.forEach((element, slot) => {
      // The first coefficient is the value at v₀, and the first component is along v₁ − v₀.
      const corner = [0, 1, 2, 3].map((i) => Number(i === space.corners[4 * element]));
      const [row] = scaledRows(sampleOnce(space, state, sitesIn([element], [corner]), true));
      const edge = subtract(space.vertex(element, 1), space.vertex(element, 0));
      const expected = [row, row.slice(3)].map((u) => dot(u, edge) / space.length);
      const first = fields + slot * 3 * volumeSize(2) * PAIR;
      assertClose(runtime.memory.doubles(first, 2), expected, 1e-13);
    });
  });
});
