import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Writes the licence of each library that has one of `files` in a bundle. */
export function writeNotices(folder: string, files: string[]): void {
  const roots = files.flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0] ?? [],
  );
  const notices = [...new Set(roots)].sort().map((root) => {
    const { name, version } = JSON.parse(readFileSync(`${root}/package.json`, "utf8"));
    const licence = licenceOf(root);
    if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship.`);
    return `${name} ${version}\n\n${licence.trim()}`;
  });
  const own = `maxwell-dg\n\n${readFileSync("LICENSE", "utf8").trim()}`;
  writeFileSync(
    `${folder}/LICENSES.txt`,
    `${[own, ...notices].join(`\n\n${"=".repeat(80)}\n\n`)}\n`,
  );
}

/** A library's licence file, or else the section with its copyright that ends its README. */
function licenceOf(root: string): string | undefined {
  const [own, readme] = [/^licen[cs]e/i, /^readme/i].map((name) => {
    const file = readdirSync(root).find((file) => name.test(file));
    return file && readFileSync(`${root}/${file}`, "utf8");
  });
  return own ?? /^#+ *licen[cs]e\s*$(.*copyright.*)/ims.exec(readme ?? "")?.[1];
}
