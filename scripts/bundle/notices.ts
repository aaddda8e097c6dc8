import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Writes the licence of each library that has one of `files` in a bundle. */
export function writeNotices(folder: string, files: string[]): void {
  const roots = files.flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0] ?? [],
  );
  const notices = [...new Set(roots)].sort().map((root) => {
    const { name, version } = JSON.parse(readFileSync(`${root}/package.json`, "utf8"));
    const licence = readdirSync(root).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship.`);
    return `${name} ${version}\n\n${readFileSync(`${root}/${licence}`, "utf8").trim()}`;
  });
  const own = `maxwell-dg\n\n${readFileSync("LICENSE", "utf8").trim()}`;
  writeFileSync(
    `${folder}/LICENSES.txt`,
    `${[own, ...notices].join(`\n\n${"=".repeat(80)}\n\n`)}\n`,
  );
}
