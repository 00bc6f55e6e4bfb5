// Serves build/dist/web as a plain host would, and drives it in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const site = join(root, "build/dist/web");
const { chromium } = createRequire(join(root, "web/"))("playwright-core");

const PATH = "/some one/steer/";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
const PATIENCE_MS = 30000;

let server;
let browser;

before(async () => {
  server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://host").pathname);
    const name = path.slice(PATH.length) || "index.html";
    try {
      assert(path.startsWith(PATH));
      const bytes = readFileSync(join(site, name));
      response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});

after(async () => {
  await browser?.close();
  server.close();
});

export function address() {
  return `http://127.0.0.1:${server.address().port}${encodeURI(PATH)}`;
}

export function link(text, name = "test") {
  return `#scene=${encodeURIComponent(name)}&code=${deflateSync(text).toString("base64url")}`;
}

/** A scene whose `update` has this body, which starts at line 4. */
export function updating(body) {
  return `local scene = { world = { size = { 640, 400 } } }
function scene.setup(world, state) state.dog = world:mover { position = { 320, 200 }, radius = 20 } end
function scene.update(world, state, dt, input)
${body}
  world:update(dt)
end
return scene
`;
}

/** Waits until `read` gives what a pattern, a function or a value asks for. */
export async function until(read, wanted = Boolean) {
  const holds = (value) =>
    wanted instanceof RegExp ? wanted.test(value) : typeof wanted === "function" ? wanted(value) : value === wanted;
  for (const end = Date.now() + PATIENCE_MS; ; await new Promise((resolve) => setTimeout(resolve, 30))) {
    const value = await read();
    if (holds(value)) return value;
    assert(Date.now() < end, `waited for ${wanted}, and got ${JSON.stringify(value)?.slice(0, 600)}`);
  }
}

export class Tab {
  constructor(page) {
    this.page = page;
  }

  async go(fragment = "") {
    await this.page.goto(address() + fragment);
    await this.started();
  }

  async started() {
    await this.page.waitForSelector("#cover", { state: "hidden" });
  }

  /** What the user sees there: nothing, if it is hidden. */
  text(selector) {
    return this.page.evaluate((given) => {
      const found = document.querySelector(given);
      return found?.checkVisibility({ visibilityProperty: true }) ? found.textContent : "";
    }, selector);
  }

  shows(selector, wanted) {
    return until(() => this.text(selector), wanted);
  }

  prints(wanted) {
    return this.shows("#output-text", wanted);
  }

  async tick() {
    return Number((await this.page.textContent("#tick")).slice("tick ".length));
  }

  async runsOn(ticks = 5) {
    const from = await this.tick();
    await until(
      () => this.tick(),
      (tick) => tick >= from + ticks,
    );
  }

  async pause() {
    await this.page.focus("#canvas");
    await this.page.keyboard.press("Space");
    return this.shows("#hash", /./);
  }

  async script() {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click("#download")]);
    return readFileSync(await download.path(), "utf8");
  }

  /** Of a line that does not wrap. */
  async toEndOf(line) {
    await this.page
      .locator(".cm-line")
      .nth(line - 1)
      .click();
    await this.page.keyboard.press("End");
  }

  async paste(text) {
    await this.page.click(".cm-content");
    await this.page.keyboard.press("Control+a");
    await this.page.locator(".cm-content").evaluate((content, given) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", given);
      content.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, text);
  }

  /** The line that is marked, and the reason under it. */
  async fault(reason) {
    await this.shows(".cm-fault-reason", reason);
    return { text: await this.text(".cm-fault-line"), line: Number(/\d+/.exec(await this.text("#fault"))) };
  }

  frame() {
    return this.page.locator("#canvas").boundingBox();
  }

  /** On the page, of a point in the world of `updating`. */
  async place(x, y) {
    const box = await this.frame();
    const zoom = Math.min(box.width / 640, box.height / 400);
    return [box.x + box.width / 2 + (x - 320) * zoom, box.y + box.height / 2 + (y - 200) * zoom];
  }

  /** RGBA, of the canvas or of a PNG file. */
  async pixels(file) {
    const { width, height, data } = await this.page.evaluate(async (bytes) => {
      const source = bytes
        ? new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))])
        : document.querySelector("canvas");
      const image = await createImageBitmap(source);
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const reader = new FileReader();
      reader.readAsDataURL(new Blob([context.getImageData(0, 0, image.width, image.height).data]));
      await new Promise((resolve) => reader.addEventListener("load", resolve));
      return { width: image.width, height: image.height, data: reader.result.split(",")[1] };
    }, file && readFileSync(file, "base64"));
    return { width, height, data: Buffer.from(data, "base64") };
  }

  /** How many pixels are near this color, and the box round them. */
  async find([red, green, blue]) {
    const { width, data } = await this.pixels();
    const found = { count: 0, left: Infinity, right: -1, top: Infinity, bottom: -1 };
    for (let i = 0; i < data.length; i += 4) {
      if (Math.abs(data[i] - red) + Math.abs(data[i + 1] - green) + Math.abs(data[i + 2] - blue) > 40) continue;
      const [x, y] = [(i / 4) % width, Math.floor(i / 4 / width)];
      found.count++;
      [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x)];
      [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y)];
    }
    return found;
  }
}

/** A test in a browser profile of its own. It fails on an error in the page, or a request for anything but the site. */
export function inTab(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1400, height: 800 }, ...options });
    const troubles = [];
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("weberror", (error) => troubles.push(error.error().stack));
    context.on("console", (message) => /Content Security/.test(message.text()) && troubles.push(message.text()));
    context.on("request", (request) => {
      if (!request.url().startsWith(address()) && !request.url().startsWith("blob:")) troubles.push(request.url());
    });
    try {
      await body(new Tab(await context.newPage()), context);
      assert.deepEqual(troubles, []);
    } finally {
      await context.close();
    }
  });
}

/** Has the worker take WebGL in software for a GPU. */
export async function pretendGpu(context) {
  const prelude = `const { getParameter } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getParameter = function (name) { return getParameter.call(this, name) && "GPU" };
    const { getContext } = OffscreenCanvas.prototype;
    OffscreenCanvas.prototype.getContext = function (kind, options) {
      const context = getContext.call(this, kind, { ...options, failIfMajorPerformanceCaveat: false });
      if (kind === "webgl2") self.gl = context;
      return context;
    };`;
  const body = prelude + readFileSync(join(site, "worker.js"), "utf8");
  await context.route("**/worker.js*", (route) => route.fulfill({ contentType: "text/javascript", body }));
}
