import assert from "node:assert/strict";
import fc from "fast-check";
import { InputError } from "../../src/base/errors.ts";
import { parseTable } from "../../src/case/text/table.ts";

const read = (text) => parseTable(Buffer.from(text), "s.csv");

describe("signal tables", () => {
  it("reads what spreadsheets, instruments and Fortran write", () => {
    for (const text of [
      "0,1\n1.5e-9,-2.5\n",
      '\ufeffScope trace\r\n"t (s)","E"\r\n"0","1"\r\n\r\n,\r\n"1.5e-9","-2.5",\r\n',
      "t;E\n0;1\n1,5E-09;-2,5",
      "0\t1\n1,5e-9\t−2,5 # the end",
      "  0.0D+00   1.0D+00\r  1.5D-09  -2.5D+00",
    ]) {
      assert.deepEqual(read(text), { times: [0, 1.5e-9], values: [1, -2.5] }, text);
    }
  });

  it("names the line of a fault", () => {
    assert.throws(() => read("t,E\n0,1\n1,x"), /s.csv:3: Expected a time/);
    assert.throws(() => read("O,1\n1,2\n2,3"), /s.csv:1: Expected a time/);
    assert.throws(() => read("0,1\n1,5,2,5"), /s.csv:2: Expected a time/);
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
