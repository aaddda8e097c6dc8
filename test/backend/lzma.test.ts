import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { compress } from "lzma1";
import { KERNELS_HASH } from "../../src/backend/generated/hash.ts";
import { decodeLzma } from "../../src/backend/runtime/lzma.ts";
import { BUILDS } from "../../src/backend/runtime/platform.ts";

describe("the LZMA decoder", () => {
  it("gives back the kernels as they were compiled", async () => {
    const hash = createHash("sha256");
    for (const name of BUILDS.flatMap((build) => [`double-${build}`, `single-${build}`])) {
      const { DEFLATED } = await import(`../../src/backend/generated/${name}.ts`);
      hash.update(decodeLzma(Buffer.from(DEFLATED, "base64")));
    }
    assert.equal(hash.digest("hex"), KERNELS_HASH);
  });

  it("reads one byte, a long run, and bytes that do not repeat", () => {
    const noise = createHash("shake256", { outputLength: 3000 }).digest();
    for (const bytes of [Uint8Array.of(255), new Uint8Array(3000), Uint8Array.from(noise)])
      assert.deepEqual(decodeLzma(compress(bytes)), bytes);
  });
});
