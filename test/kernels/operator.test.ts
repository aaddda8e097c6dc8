import assert from "node:assert/strict";
import { planCase } from "../../src/case/plan.ts";
import { nodes } from "../../src/element/nodes.ts";
import { C0, createOperator, createPostprocessor, Z0 } from "../../src/kernels/index.ts";
import { corner, mean } from "../../src/mesh/geometry.ts";
import { createSimulation } from "../../src/node/index.ts";
import { assertClose } from "../support/close.ts";
import { cube } from "../support/problems.ts";
import { seeded } from "../support/random.ts";
import { referenceOperator } from "../support/reference-operator.ts";

const POINT = [0.41, 0.52, 0.47];

/** x, y, z of the same barycentric points in each element. */
function place(mesh, reference) {
  return Array.from({ length: mesh.elements.length / 4 }, (_, element) =>
    reference.map((lambda) =>
      [0, 1, 2].map((axis) =>
        lambda.reduce((x, w, i) => x + w * corner(mesh, element, i)[axis], 0),
      ),
    ),
  );
}

/** The classical Runge-Kutta scheme, on arrays of its own. */
function march(operator, start, end, steps) {
  const h = end / steps;
  const rate = (v, time) => {
    const out = new Float64Array(operator.size);
    operator.apply(v, out, time);
    return out;
  };
  let u = start;
  for (let n = 0; n < steps; n++) {
    const along = (k, share) => u.map((value, i) => value + share * h * k[i]);
    const a = rate(u, n * h);
    const b = rate(along(a, 0.5), (n + 0.5) * h);
    const c = rate(along(b, 0.5), (n + 0.5) * h);
    const d = rate(along(c, 1), (n + 1) * h);
    u = u.map((value, i) => value + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
  }
  return u;
}

describe("createOperator", () => {
  it("gives Maxwell's equations in SI units", async () => {
    const mesh = { box: { min: [0, 0, 0], max: [1000, 1000, 1000], cells: 3 }, unit: "mm" };
    const operator = await createOperator({ mesh, materials: [{ epsilon: 4, mu: 2 }] });
    const [u, rate] = operator.vectors;
    operator.load(u, { E: [0, 0, "x^2"], H: [0, (x, y, z) => z * y, 0] });
    operator.apply(u, rate);
    // In the middle cell, away from the walls' flux.
    const [x, y] = POINT;
    const found = operator.sample(rate, POINT);
    assertClose(found.subarray(0, 3), [(-y * C0 * Z0) / 4, 0, 0], 1e-10 * C0 * Z0);
    assertClose(found.subarray(3, 6), [0, (2 * x * C0) / Z0 / 2, 0], 1e-10 * C0);
  });

  const driven = {
    mesh: { box: { cells: 2 } },
    order: 1,
    materials: [{ poles: [{ type: "debye", deltaEpsilon: 2, relaxationTime: 1e-9 }] }],
    boundaries: [{ surface: "xmin", type: "absorbing" }],
    sources: [
      { type: "incident", E: [0, 0, "sin(1e9*t)^2"], H: [0, "-sin(1e9*t)^2/Z0", 0] },
      { type: "current", density: [0, 1e-3, 0], signal: (t) => Math.sin(1e9 * t) },
    ],
    initial: { E: ["y", 0, 0] },
    time: { end: 2e-9, step: 2e-11 },
  };

  it("follows the solver through sources and poles, whatever the padding holds", async () => {
    const operator = await createOperator(driven);
    const simulation = await createSimulation(driven);
    await simulation.run();
    const start = operator.vectors[0].slice();
    start.fill(7, 48 * 24, 49 * 24);
    const u = march(operator, start, 2e-9, 100);
    assertClose(operator.energy(u) / simulation.energy(), 1, 1e-6);
    assertClose(
      operator.sample(u, [0.05, 0.3, 0.4], { postprocess: true, time: 2e-9 }),
      simulation.sampleMany([0.05, 0.3, 0.4], { postprocess: true }),
      1e-5,
    );
    simulation.dispose();
  });

  it("keeps its views valid and its input unchanged", async () => {
    const operator = await createOperator(driven, { vectors: 3 });
    const [u, rate] = operator.vectors;
    const before = u.map(seeded(1));
    u.set(before);
    operator.sample(u, new Float64Array(3 * 40000).fill(0.3), { postprocess: true });
    operator.apply(u, rate, 1e-9);
    const copy = new Float64Array(operator.size);
    operator.apply(before, copy, 1e-9);
    assert.deepEqual([u, rate], [before, copy]);
    assert.ok(copy.some((value) => value !== 0));
  });

  it("has a step that is stable, and not far from the limit", async () => {
    for (const order of [0, 1, 3]) {
      const operator = await createOperator({ mesh: cube(2, 0.25), order });
      const u = new Float64Array(operator.size).map(seeded(order));
      const growth = (share) =>
        operator.energy(march(operator, u, 40 * share * operator.stableStep, 40)) /
        operator.energy(u);
      assert.ok(growth(1) < 1 && growth(1.5) > 1, `order ${order}`);
    }
  });

  it("names what is wrong with its input", async () => {
    const options = { mesh: { box: { cells: 1 } }, order: 0 };
    const operator = await createOperator(options);
    const [u, rate] = operator.vectors;
    assert.throws(() => operator.apply(u, u), /two different vectors/);
    assert.throws(() => operator.apply(u.slice(1), rate), /u: It has 35 numbers, but needs 36/);
    assert.throws(() => operator.apply(u, [...rate]), /rate: A vector is a Float64Array/);
    assert.throws(() => operator.sample(u, [[0, 0, 0]]), /points: Give one flat list/);
    assert.throws(() => operator.load(u, { E: [0, "1/0*x", 0] }), /InputError.*finite/);
    await assert.rejects(createOperator({ ...options, ordr: 1 }), /order/);
    await assert.rejects(createOperator({ mesh: { file: "a.msh" } }), /open no files/);
    await assert.rejects(createOperator({ ...driven, time: undefined }), /time/);
  });
});

describe("createPostprocessor", () => {
  const mesh = cube(2, 0.25);

  it("takes any nodes in any order, and keeps a field of its degree", async () => {
    const random = seeded(3);
    const field = ([x, y, z]) => [y * z, x * x, z + 1];
    // Nodes of its own for each element, which is the least that another code could promise.
    const inside = place(cube(3), nodes(2)).flatMap((own) =>
      own
        .map((point) => mean([point, point, point, mean(own.filter(() => random() > -0.9))]))
        .sort(random),
    );
    const postprocessor = await createPostprocessor({ mesh: cube(3) }, inside.flat());
    const E = inside.flatMap(field);
    postprocessor.apply({ E, H: E.map((value) => value / Z0) });
    // The middle cell has no wall, so it sees no jump.
    const [x, y, z] = POINT;
    const curl = [0, y, 2 * x - z];
    const expected = [field([x, y, z]), curl].flatMap((v) => [...v, ...v.map((part) => part / Z0)]);
    assertClose(postprocessor.sample([x, y, z]), expected, 1e-11);
  });

  it("has at order 0 the discrete curl of the textbook operator", async () => {
    const options = { mesh, order: 0, materials: [{ epsilon: 3 }], boundaries: [{ type: "pmc" }] };
    const { problem } = await planCase({ ...options, time: { end: 1 } }, {});
    const u = new Float64Array(6 * 48).map(seeded(2));
    const postprocessor = await createPostprocessor(options, place(mesh, nodes(0)).flat(2));
    const part = (values, first, factor) =>
      values.filter((_, i) => i % 6 >= first && i % 6 < first + 3).map((value) => factor * value);
    const { curlE, curlH } = postprocessor.apply({ E: part(u, 0, 1), H: part(u, 3, 1 / Z0) });
    const rate = referenceOperator(problem)(u);
    assertClose(curlE, part(rate, 3, -1), 1e-11);
    assertClose(curlH, part(rate, 0, 3 / Z0), 1e-13);
  });

  it("names what is wrong with its input", async () => {
    const good = place(mesh, nodes(1));
    const create = (points) => createPostprocessor({ mesh, order: 1 }, points.flat(2));
    await assert.rejects(create(good.slice(1)), /nodes: It has 564 numbers, but needs 576/);
    await assert.rejects(create(good.toReversed()), /Node \d of element 0, at .* lies outside it/);
    await assert.rejects(create(good.map(([a, b, c]) => [a, b, c, a])), /do not determine/);
    const postprocessor = await create(good);
    assert.throws(() => postprocessor.sample(POINT), /Call apply first/);
    const E = new Float64Array(576);
    assert.throws(() => postprocessor.apply({ E }), /H: Give one flat list/);
    assert.throws(() => postprocessor.apply({ E, H: E.with(5, NaN) }), /H\[5\]: This is NaN/);
  });
});
