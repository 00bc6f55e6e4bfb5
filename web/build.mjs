// Bundles the page into a folder of static files. Usage: node web/build.mjs WASM_FOLDER FOLDER
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const web = dirname(fileURLToPath(import.meta.url));
const root = dirname(web);
const [built = "", folder = ""] = process.argv.slice(2);

/** @param {string[]} parts */
function read(...parts) {
  return readFileSync(resolve(root, ...parts), "utf8");
}

/**
 * It goes in a file's address, so that no cache mixes two releases.
 * @param {(string | Uint8Array)[]} contents
 */
function stamp(...contents) {
  return contents
    .reduce((hash, content) => hash.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);
}

/**
 * @param {string} entry
 * @param {object} values what "steer:bundle" exports
 */
async function bundle(entry, values = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(web, "src", entry)],
    alias: { "steer:module": resolve(built, "steer.js") },
    plugins: [
      {
        name: "values",
        setup(plugin) {
          plugin.onResolve({ filter: /^steer:bundle$/ }, () => ({ path: "bundle", namespace: "steer" }));
          plugin.onLoad({ filter: /./, namespace: "steer" }, () => ({
            contents: JSON.stringify(values),
            loader: "json",
          }));
        },
      },
    ],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    target: ["chrome105", "firefox121", "safari16.4"],
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return { text: outputFiles[0]?.text ?? "", packages: [...new Set(packages)].sort() };
}

const wasm = readFileSync(join(built, "steer.wasm"));
const names = readdirSync(join(root, "scripts")).filter((name) => name.endsWith(".lua"));
const worker = await bundle("player/worker.ts");
const style = await bundle("style.css");
const page = await bundle("page/main.ts", {
  scenes: Object.fromEntries(names.sort().map((name) => [name.slice(0, -4), read("scripts", name)])),
  firstScene: read("src/player/lua/first_scene.lua"),
  meta: read("bindings/meta/steer.lua"),
  wasm: { url: `steer.wasm?${stamp(wasm)}`, size: wasm.length },
  workerUrl: `worker.js?${stamp(worker.text)}`,
});
const licenses = [
  ["Steer", read("LICENSE")],
  ...["Lua", "Emscripten", "musl"].map((name) => [name, read(built, `${name}.license`)]),
  ...page.packages.map((name) => [name, read(web, "node_modules", name, "LICENSE")]),
];

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, content] of Object.entries({
  "index.html": read(web, "src/index.html").replaceAll("?BUILD", `?${stamp(page.text, style.text)}`),
  "icon.svg": read(web, "src/icon.svg"),
  "style.css": style.text,
  "page.js": page.text,
  "worker.js": worker.text,
  "steer.wasm": wasm,
  "licenses.txt": `\ufeff${licenses.map(([name, text]) => `===== ${name} =====\n\n${text}`).join("\n\n")}`,
})) {
  writeFileSync(join(folder, name), content);
}
