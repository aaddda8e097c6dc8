import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import * as standIn from "../../src/cli/stand-ins/inflate.ts";
import * as portable from "../../src/mesh/formats/inflate.ts";

describe("the command's stand-in for fflate", () => {
  it("takes and refuses the same streams", () => {
    const data = Uint8Array.from({ length: 50_000 }, (_, i) => (i * i) % 251);
    const packed = deflateSync(data);
    for (const { inflateInto } of [portable, standIn]) {
      const target = new Uint8Array(data.length);
      assert.ok(inflateInto(packed, target));
      assert.deepEqual(target, data);
      assert.ok(inflateInto(deflateSync(""), new Uint8Array(0)));
      for (const length of [0, data.length - 1, data.length + 1])
        assert.ok(!inflateInto(packed, new Uint8Array(length)));
      for (const damaged of [packed.subarray(0, -9), packed.with(-1, packed.at(-1) ^ 1)])
        assert.ok(!inflateInto(damaged, target));
    }
  });
});
