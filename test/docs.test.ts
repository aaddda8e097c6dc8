import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod/mini";
import { caseSchema } from "../src/case/schema.ts";

const ROOT = join(import.meta.dirname, "..");
const inFolder = (folder, ending) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const PAGES = ["README.md", ...inFolder("docs", ".md")];
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const prose = (page) => read(page).replace(/^```.*?^```/gms, "");
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** As GitHub makes them from the headings. */
const anchors = (page) =>
  captures(prose(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function keysOf(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)];
}

describe("the manual", () => {
  it("has links and anchors that resolve", () => {
    const broken = PAGES.flatMap((page) =>
      captures(prose(page), /\]\((?!https?:)([^)\s]+)\)/g)
        .filter((link) => {
          const [path, anchor] = link.split("#");
          const target = path ? join(dirname(page), path) : page;
          if (!existsSync(join(ROOT, target))) return true;
          return anchor && !anchors(target).includes(anchor);
        })
        .map((link) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });

  it("names every key of a case", () => {
    const code = PAGES.flatMap((page) => captures(prose(page), /`([^`]+)`/g));
    const words = new Set(code.join(" ").match(/[\w$]+/g));
    const keys = keysOf(z.toJSONSchema(caseSchema, { io: "input", unrepresentable: "any" }));
    assert.ok(keys.includes("plasmaFrequency"));
    assert.deepEqual(
      keys.filter((key) => !words.has(key)),
      [],
    );
  });

  it("names every flag of the command line, and no other", () => {
    const flags = (text, pattern) => new Set(captures(text, pattern));
    const sources = inFolder("src/cli", ".ts").map(read).join();
    assert.deepEqual(
      flags(read("docs/cli.md"), /(--[a-z][a-z-]*)/g),
      flags(sources, /ption\(\s*"(--[a-z-]+)/g),
    );
  });
});
