import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { address, inTab, link, pretendGpu, root, site, until, updating } from "./support.mjs";

const TICKS = 120;
const SQUARE = 10; // pixels
const work = mkdtempSync(join(tmpdir(), "steer-"));
const names = readdirSync(join(root, "scripts")).map((name) => name.replace(/\.lua$/, ""));
after(() => rmSync(work, { recursive: true }));

/** The share of squares whose mean colors are far apart. */
function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  const across = Math.ceil(a.width / SQUARE);
  const sums = new Float32Array(4 * across * Math.ceil(a.height / SQUARE));
  for (let i = 0; i < a.data.length; i++) {
    const [x, y] = [(i >> 2) % a.width, Math.floor((i >> 2) / a.width)];
    sums[4 * (Math.floor(y / SQUARE) * across + Math.floor(x / SQUARE)) + (i & 3)] += a.data[i] - b.data[i];
  }
  const unlike = new Set();
  sums.forEach((sum, i) => {
    if (Math.abs(sum) / SQUARE ** 2 > 24) unlike.add(i >> 2);
  });
  return unlike.size / (sums.length / 4);
}

/** Plays the open scene from its start, with no mouse and no panels, and then the desktop's player does. */
async function compare(tab, scene, ticks) {
  const { keyboard } = tab.page;
  await tab.pause();
  for (const key of ["F1", "r"]) await keyboard.press(key);
  for (let tick = 0; tick < ticks; tick++) await keyboard.down(".");
  await keyboard.up(".");
  await until(() => tab.tick(), ticks);
  const own = await tab.pixels();
  const file = join(work, "native.png");
  const options = ["--headless", "--hash", "--ticks", ticks, "--time-limit", 0, "--size", `${own.width}x${own.height}`];
  const hash = execFileSync(join(root, "build/steer"), [scene, ...options, "--screenshot", file])
    .toString()
    .trim();
  assert.equal(await tab.text("#hash"), hash, scene);
  const unlike = difference(own, await tab.pixels(file));
  assert(unlike < 0.02, `${scene}: ${unlike} of the picture differs`);
}

async function choose(tab, name) {
  const started = tab.page.waitForEvent("worker");
  await tab.page.selectOption("#scenes", name);
  await started;
}

const WHOLE_PIXELS = { viewport: { width: 1300, height: 600 } };

inTab(
  "every scene in the menu has the desktop's hash and picture",
  async (tab) => {
    await tab.go("#scene=basics");
    assert.deepEqual(await tab.page.locator("#scenes option").allTextContents(), names);
    for (const name of names) {
      await choose(tab, name);
      await compare(tab, name, TICKS);
    }
  },
  WHOLE_PIXELS,
);

const DRAWING = updating("").replace(
  "return scene",
  `
function scene.draw(world, state, draw)
  draw.world(world)
  for row = 0, 9 do draw.text({ 20, 20 + 12 * row }, ("Wide Привет é e\\u{301} ██ "):rep(3), row % 2 == 0 and "yellow" or "white") end
  draw.rect(100, 30, 200, 60, "#2040c0c0", true)
  draw.polygon({ { 50, 200 }, { 250, 350 }, { 250, 200 }, { 50, 350 } }, "green", true)
  draw.line({ 300, 300 }, { 600, 380 }, "orange", 9)
end
return scene`,
);

for (const gpu of [false, true]) {
  inTab(
    `text, shapes and maps are drawn as on the desktop, ${gpu ? "by WebGL" : "with no GPU"}`,
    async (tab, context) => {
      if (gpu) await pretendGpu(context);
      writeFileSync(join(work, "drawing.lua"), DRAWING);
      await tab.go(link(DRAWING));
      await compare(tab, join(work, "drawing.lua"), 1);
      if (!gpu) return;
      for (const name of ["dungeon", "floors", "flock"]) {
        await choose(tab, name);
        await compare(tab, name, 10);
      }
      const before = await tab.pixels();
      const worker = tab.page.workers().at(-1);
      await worker.evaluate(() => gl.getExtension("WEBGL_lose_context").loseContext());
      await until(() => worker.evaluate(() => gl.drawingBufferWidth), before.width);
      await tab.page.keyboard.press(".");
      await until(() => tab.tick(), 11);
      const now = await tab.pixels();
      assert(!now.data.equals(before.data) && difference(before, now) < 0.02, "it draws on after losing its context");
    },
    WHOLE_PIXELS,
  );
}

test("the whole site is at most 1.2 MB gzipped", () => {
  const size = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  assert(size <= 1.2e6, `${size} bytes`);
});

inTab("a bar shows the download's progress, while the editor already works", async (tab, context) => {
  const session = await context.newCDPSession(tab.page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: 0,
    downloadThroughput: 8e5,
    uploadThroughput: -1,
  });
  await tab.page.goto(address());
  await until(
    () => tab.page.locator("#progress:visible").evaluate((bar) => bar.value),
    (share) => share > 0 && share < 1,
  );
  await tab.paste(updating("print 'typed early'"));
  await tab.prints(/typed early/);
});

inTab("a player that does not arrive is an error in words", async (tab, context) => {
  for (const [answer, message] of [
    [{ status: 404 }, /answered 404/],
    [{ body: "<html>" }, /has 6 bytes/],
  ]) {
    await context.route("**/steer.wasm*", (route) => route.fulfill(answer));
    await tab.page.goto("about:blank");
    await tab.page.goto(address());
    await tab.shows("#cover-text", message);
  }
});
