import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { needs, needsProgram, ROOT } from "./needs.ts";

export const DIST = join(ROOT, "dist");

export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export function needsBuild(context) {
  needs(context, "npm run build", existsSync(join(DIST, "case.schema.json")));
}

export function launchChromium(executablePath) {
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Gives the suite's tests a browser, and closes what they have opened after each. */
export function useChromium() {
  let browser;
  before(async function () {
    needsBuild(this);
    browser = await launchChromium(needsProgram(this, "chromium"));
  });
  afterEach(() => Promise.all(browser?.contexts().map((context) => context.close()) ?? []));
  after(() => browser?.close());

  /** A page that keeps its `logs`, its uncaught `errors` and the `addresses` that it asks for. */
  return async (url, options = {}) => {
    const page = await browser.newPage(options);
    Object.assign(page, { logs: [], errors: [], addresses: [] });
    page.setDefaultTimeout(90_000);
    page.on("console", (message) => page.logs.push(message.text()));
    page.on("pageerror", (error) => page.errors.push(error.message));
    page.context().on("request", (request) => page.addresses.push(request.url()));
    // tsx wraps named functions in this, also those that are sent to the page.
    await page.addInitScript("globalThis.__name = (f) => f");
    await page.goto(url);
    return page;
  };
}

/** A plain static host on loopback, for `folder` and for `extra` files by their paths. */
export async function serve(folder, headers = {}, extra = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://host").pathname.replace(/\/$/, "/index.html");
    const file = join(folder, path);
    const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
    const body = extra[path] ?? (isFile ? readFileSync(file) : undefined);
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(body ? 200 : 404, { ...headers, "Content-Type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}
