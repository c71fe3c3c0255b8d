// Builds target/undercount.html. It needs Node.js 20, and Rust with the target wasm32-unknown-unknown.
// It installs wasm-bindgen and esbuild under target/tools.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const ASSETS = ["apps/web/page", "crates/app/assets", "crates/report/src"];
const TARGET = "wasm32-unknown-unknown";
/** The models are tested on a main thread, whose stack is about this large. */
const STACK_BYTES = 8 << 20;
/** Mail servers take this, even once it is encoded. */
const MOST_BYTES = 4e6;

/** @param {string[]} parts @returns {string} a path from the repository's root */
const at = (...parts) => join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);

/** @param {string} program @param {string[]} args */
function run(program, ...args) {
  execFileSync(program, args, { cwd: at(), stdio: "inherit" });
}

/** @returns {string} the folder that holds the module and its bindings */
function compile() {
  // The tool must be of the crate's own version.
  const [, version] = readFileSync(at("Cargo.lock"), "utf8").match(/name = "wasm-bindgen"\s+version = "(.+)"/);
  run("cargo", "install", "--quiet", "wasm-bindgen-cli", "--version", version, "--bin", "wasm-bindgen", "--debug", "--root", at("target/tools"));
  const flags = ["--locked", "--profile", "web", "--target", TARGET, "--target-dir", at("target/web"), "--crate-type", "cdylib"];
  run("cargo", "rustc", "-p", "undercount-web", ...flags, "--", "-C", `link-arg=-zstack-size=${STACK_BYTES}`);
  const [module, folder] = [at("target/web", TARGET, "web/undercount_web.wasm"), at("target/web/bound")];
  run(at("target/tools/bin/wasm-bindgen"), module, "--target", "web", "--no-typescript", "--remove-name-section", "--omit-default-module-path", "--out-dir", folder);
  return folder;
}

/** @param {string} entry @param {(name: string) => string} textOf each module by its name @returns {Promise<string>} */
async function bundle(entry, textOf) {
  const esbuild = createRequire(at("target/tools/"))("esbuild");
  const setup = (build) => {
    build.onResolve({ filter: /./ }, ({ path }) => ({ path: path.replace("./", ""), namespace: "page" }));
    build.onLoad({ filter: /./ }, ({ path }) => ({ contents: textOf(path) }));
  };
  // It is not minified, so that an agency can read what it is asked to trust.
  const built = await esbuild.build({ entryPoints: [entry], bundle: true, format: "esm", write: false, plugins: [{ name: "page", setup }] });
  return built.outputFiles[0].text;
}

/** @param {string} text @returns {string} its name in a content security policy */
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** @param {string} page @param {string} style @param {string} script @param {Buffer} module @returns {string} */
function assemble(page, style, script, module) {
  const policy = `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hash(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const head = `  <meta http-equiv="Content-Security-Policy" content="${policy}">\n  <style>${style}</style>\n  <script type="module">${script}</script>\n`;
  const packed = `<script id="module" type="text/plain">${gzipSync(module, { level: 9 }).toString("base64")}</script>\n`;
  return page.replaceAll(/^.*"assets\/.*\n/gm, "").replace("</head>", (end) => head + end).replace("</body>", (end) => packed + end);
}

const folder = compile();
run("npm", "install", "--silent", "--no-audit", "--no-fund", "--prefix", at("target/tools"), "esbuild@0.25");
const [bindings, module] = [join(folder, "undercount_web.js"), readFileSync(join(folder, "undercount_web_bg.wasm"))];

// A browser hashes a script after it has made the line endings plain.
const asset = (name) => readFileSync(ASSETS.map((place) => at(place, name)).find(existsSync), "utf8").replaceAll("\r", "");

const worker = await bundle("worker.js", (name) => (name === "undercount:bindings" ? readFileSync(bindings, "utf8") : asset(name)));
const own = { "undercount:worker": `export default ${JSON.stringify(worker)}`, "main.js": 'import "./page.js"; import "./saving.js"; import "./app.js";' };
const script = await bundle("main.js", (name) => own[name] ?? asset(name));
const file = assemble(asset("index.html"), asset("page.css") + asset("app.css"), script, module);
const bytes = Buffer.byteLength(file);
if (bytes > MOST_BYTES) throw new Error(`the file would be ${bytes} bytes`);
writeFileSync(at("target/undercount.html"), file);
console.log(`wrote target/undercount.html, ${(bytes / 1e6).toFixed(2)} MB`);
