import assert from "node:assert/strict";
import fc from "fast-check";
import { InputError } from "../../src/base/errors.ts";
import { validate } from "../../src/case/issues.ts";
import { resolveSignal, signalSchema } from "../../src/case/keys/signal.ts";

function read(text, keys = {}) {
  const spec = validate(signalSchema, { type: "table", file: "s.csv", ...keys });
  const { knots, values } = resolveSignal(spec, ["signal"], { readBytes: () => Buffer.from(text) });
  return { times: [...knots], values: [...values] };
}

describe("signal tables", () => {
  it("reads what spreadsheets, instruments and Fortran write", () => {
    for (const text of [
      "0,1\n1.5e-9,-2.5\n",
      '\ufeffScope trace\r\n"t (s)","E"\r\n"0","1"\r\n\r\n,\r\n"1.5e-9","-2.5",\r\n',
      "t;E\n0;1\n1,5E-09;-2,5",
      "0\t\t1\n1.5e-9\t-2.5",
      "0\t1\n1,5e-9\t−2,5 # the end",
      "  0.0D+00   1.0D+00\r  1.5D-09  -2.5D+00",
    ]) {
      assert.deepEqual(read(text), { times: [0, 1.5e-9], values: [1, -2.5] }, text);
    }
  });

  it("takes the chosen column, and the unit of the times from their heading", () => {
    for (const [text, keys] of [
      ["0,7,1\n2e-9,8,-2", { column: 3 }],
      ["Time (ns),CH1 (V),CH2 (V)\n0,7,1\n2,8,-2", { column: "ch2" }],
      ["# t [ns]  E [V/m]  e [V/m]\n0 7 1\n2 8 -2", { column: "e [V/m]" }],
      ["Time,CH1,CH2\nns,V,V\n0,7,1\n2,8,-2", { column: "CH2" }],
      ["t （ns）,a,b\n0,7,1\n2,8,-2", { column: 3 }],
      ["x-axis,1,2\nsecond,Volt,Volt\n0,7,1\n2e-9,8,-2", { column: 3 }],
      [",t_ns,E\n0,0,1\n1,2,-2", { column: "E" }],
      ["E,Time(ns)\n1,0\n-2,2"],
      ["id,t_ns,a,b\nx,0,7,1\ny,2,8,-2", { column: 4 }],
      ["E;t/ns\n1;0\n-2;2,0", { timeColumn: 2 }],
    ]) {
      assert.deepEqual(read(text, keys), { times: [0, 2e-9], values: [1, -2] }, text);
    }
    const text = "t,E,H\n0,1,2\n1,2,3";
    assert.throws(() => read(text), /3 columns.*"column: 2".*3 or "H"/);
    assert.throws(() => read(text, { column: 1 }), /signal.column: That column holds the times/);
    assert.throws(() => read(text, { column: "B" }), /no column "B"/);
    assert.throws(() => read(`${text}\n2,,4`, { column: 2 }), /s.csv:4: Expected 3 numbers/);
  });

  it("finds the unit of the times however their heading is written", () => {
    // prettier-ignore
    for (const heading of [
      "Time(ns),V", "Time[ns],V", "t{ns},V", "TIME (NS),V", '"Time, ns",V', "Time in ns,V", "time-ns,V",
      "timeNs,V", "Time..ns.,V", "Time (nanoseconds),V", "t (nsec),V", "t (1e-9 s),V", "t (×10⁻⁹ s),V",
      "t/10^-9 s,V", "t (ns) of channel 1,V", "Time / ns   i1 / real\n--------", "Time / ns V",
      "Time(ns),CH1,CH2", "# Time (ns)", "Time,I\n(ns),(mA)", "Time,I\nns,A", "Time,I\nns",
    ]) {
      assert.deepEqual(read(`${heading}\n0,1\n2,-2`).times, [0, 2e-9], heading);
    }
    for (const heading of ["t (min),V", "t [a.u.],V", "X,CH1,Start\nSequence,Volt,1e-9"]) {
      assert.throws(() => read(`${heading}\n0,1\n2,-2`), /s.csv: .*no known unit of time/, heading);
    }
  });

  it("names the line of a fault", () => {
    assert.throws(() => read("t,E\n0,1\n1,x"), /s.csv:3: Expected 2 numbers/);
    assert.throws(() => read("O,1\n1,2\n2,3"), /s.csv:1: Expected 2 numbers/);
    for (const missing of ["NaN", "#DIV/0!"]) {
      assert.throws(() => read(`t (ns),E\n${missing},1\n1,2\n2,3`), /s.csv:2: Expected 2 numbers/);
    }
    assert.throws(() => read("0,1\n1,5,2,5"), /s.csv:2: Expected 2 numbers/);
    assert.throws(() => read("0,1\n2,1\n2,3"), /s.csv:3: Times must ascend/);
    assert.throws(() => read("t,E\n0,1"), /two rows or more/);
  });

  it("gives finite numbers or an input error for any text", () => {
    const texts = fc.string({ unit: fc.constantFrom(...'0123,,;\t \n\n.e-"#'), maxLength: 16 });
    const property = fc.property(texts, (text) => {
      try {
        return Object.values(read(text)).flat().every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});
