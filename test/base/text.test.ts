import assert from "node:assert/strict";
import { decodeText } from "../../src/base/text.ts";

describe("decodeText", () => {
  it("gives the same text for every encoding, mark and line end", () => {
    for (const lineEnd of ["\n", "\r\n", "\r", "\r\r\n"]) {
      for (const mark of ["", "\uFEFF"]) {
        const text = `${mark}unit: µm${lineEnd}ε: 2${lineEnd}`;
        const utf16 = () => Buffer.from(text, "utf16le");
        for (const data of [text, Buffer.from(text), utf16(), utf16().swap16()]) {
          assert.equal(decodeText(data), "unit: µm\nε: 2\n");
        }
      }
    }
  });

  it("does not guess a code page", () => {
    const data = Buffer.from("order: 2\nunit: µm\n", "latin1");
    assert.throws(() => decodeText(data, "a.yaml"), /a\.yaml:2: .*code page\. Save it as UTF-8/);
  });

  it("names UTF-32", () => {
    assert.throws(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0)), /UTF-32/);
  });
});
