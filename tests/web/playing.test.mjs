import assert from "node:assert/strict";
import { inTab, link, until, updating } from "./support.mjs";

const LOGGING = updating(`
  for name in pairs(input.pressed) do print(("%s %.0f %.0f"):format(name, input.mouse.x / 10, input.mouse.y / 10)) end
  if state.held and not input.down.w then print "let go" end
  if input.mouse.x > 600 and not state.far then state.far = true print("far", input.down.mouse1) end
  state.held = input.down.w`);
const RED = [255, 107, 107]; // of the one mover

async function width(tab) {
  const { left, right } = await tab.find(RED);
  return right - left;
}

inTab("keys go where the focus is, and the page says where", async (tab) => {
  const { keyboard } = tab.page;
  await tab.go(link(LOGGING));
  assert.deepEqual([await tab.text("#scene .focus"), await tab.text("#code .focus")], ["Keys go to the scene", ""]);
  for (const key of ["a", "Shift+Digit1", "ArrowUp", "Enter", "Slash"]) await keyboard.press(key);
  await keyboard.down("w");
  await tab.prints(/^w /m);
  await keyboard.press("Escape");
  await tab.shows("#code .focus", "Keys go to the editor");
  assert.equal(await tab.text("#scene .focus"), "");
  const printed = await tab.prints(/let go/);
  assert.deepEqual(printed.match(/^.*(?= \d+ \d+$)/gm).sort(), ["/", "1", "a", "left shift", "return", "up", "w"]);

  await keyboard.up("w");
  await keyboard.type("-- r f n ");
  await tab.runsOn();
  assert.equal(await tab.text("#output-text"), printed);
  await keyboard.press("F2");
  await tab.shows("#scene .focus", /scene/);
  assert.equal(await tab.script(), `-- r f n ${LOGGING}`);
  await keyboard.press("n");
  await tab.shows("#file-name", "basics.lua");

  await tab.page.click("#new");
  await tab.shows("#code .focus", /editor/);
  await tab.page.focus("#scenes");
  await tab.page.selectOption("#scenes", "hide");
  await tab.shows("#scene .focus", /scene/);
  await tab.page.goBack();
  await tab.shows("#file-name", "scene.lua");
});

inTab(
  "clicks land where they are made, and the wheel and the middle button move the view",
  async (tab) => {
    const { mouse, keyboard } = tab.page;
    await tab.go(link(LOGGING));
    await mouse.click(...(await tab.place(100, 300)));
    await mouse.click(...(await tab.place(500, 50)), { button: "right" });
    await tab.prints("mouse1 10 30\nmouse2 50 5\n");

    const before = await tab.find(RED);
    const [x, y] = await tab.place(320, 200);
    await mouse.move(x, y);
    for (let i = 0; i < 3; i++) await mouse.wheel(0, -120);
    await until(
      () => width(tab),
      (now) => now > 1.5 * (before.right - before.left),
    );
    await mouse.down({ button: "middle" });
    await mouse.move(x + 200, y);
    await mouse.up({ button: "middle" });
    await until(
      () => tab.find(RED),
      ({ left }) => left > before.right + 100,
    );
    await keyboard.press("Home");
    await until(
      () => tab.find(RED),
      ({ left }) => left === before.left,
    );
  },
  { deviceScaleFactor: 1.5 },
);

inTab("it rewinds to the same world, and shows a mover's forces", async (tab) => {
  const { keyboard, mouse } = tab.page;
  await tab.go(link(updating("state.dog:steer(state.dog:wander())")));
  await tab.runsOn(40);
  await tab.pause();
  const last = await tab.tick();
  const hash = await tab.text("#hash");
  const box = await tab.frame();
  await mouse.click(box.x + box.width / 2, box.y + box.height - 19);
  await until(
    () => tab.tick(),
    (tick) => tick < last - 10,
  );
  assert.notEqual(await tab.text("#hash"), hash);
  for (let tick = await tab.tick(); tick < last; tick++) await keyboard.press(".");
  await tab.shows("#hash", hash);

  const trail = [255, 61, 219];
  assert.equal((await tab.find(trail)).count, 0);
  await keyboard.press("f");
  await until(
    () => tab.find(trail),
    ({ count }) => count > 20,
  );
  assert.equal(await tab.page.getAttribute("#forces", "aria-pressed"), "true");
});

for (const [width, height, deviceScaleFactor] of [
  [320, 568, 2],
  [844, 390, 3],
  [1000, 700, 1.25],
  [2560, 1440, 1],
]) {
  inTab(
    `it fills a window of ${width} by ${height} at ${deviceScaleFactor} pixels to a point`,
    async (tab) => {
      const fits = async () => {
        const { width: right, height: bottom } = tab.page.viewportSize();
        const boxes = await Promise.all(["header", "#code", "#scene"].map((id) => tab.page.locator(id).boundingBox()));
        const area = boxes.reduce((sum, box) => sum + box.width * box.height, 0);
        assert(Math.abs(area / (right * bottom) - 1) < 0.01);
        for (const button of await tab.page.locator("header button, #scene button:visible").all()) {
          const box = await button.boundingBox();
          assert(box.x + box.width <= right && box.y + box.height <= bottom, await button.textContent());
        }
        const box = await tab.frame();
        const size = () => tab.page.locator("#canvas").evaluate((canvas) => `${canvas.width} ${canvas.height}`);
        await until(size, [box.width, box.height].map((side) => Math.round(side * deviceScaleFactor)).join(" "));
      };
      await tab.go(link(updating("")));
      await fits();
      await tab.page.setViewportSize({ width: height, height: width });
      await fits();
    },
    { viewport: { width, height }, deviceScaleFactor },
  );
}

inTab(
  "a touch screen taps, points, holds the scene's keys, and pinches",
  async (tab, context) => {
    const session = await context.newCDPSession(tab.page);
    const touch = (type, ...places) =>
      session.send("Input.dispatchTouchEvent", { type, touchPoints: places.map(([x, y], id) => ({ x, y, id })) });
    const tap = async (x, y) => tab.page.touchscreen.tap(...(await tab.place(x, y)));
    await tab.go(link(LOGGING));
    await tab.shows("#touch-keys", "w");
    await tap(100, 300);
    await tab.page.getByRole("button", { name: "Right click" }).tap();
    await tap(500, 100);
    await tab.page.getByRole("button", { name: "Point" }).tap();
    await tap(620, 200);
    await tab.prints("mouse1 10 30\nmouse2 50 10\nfar\tnil\n");

    const key = await tab.page.locator("#touch-keys button").boundingBox();
    await touch("touchStart", [key.x + 10, key.y + 10]);
    await tab.prints(/^w /m);
    await touch("touchEnd");
    const printed = await tab.prints(/let go/);

    await tab.page.getByRole("button", { name: "Click", exact: true }).tap();
    const before = await width(tab);
    const [x, y] = await tab.place(320, 200);
    await touch("touchStart", [x - 30, y], [x + 30, y]);
    await touch("touchMove", [x - 90, y], [x + 90, y]);
    await touch("touchEnd");
    await until(
      () => width(tab),
      (now) => Math.abs(now / before - 3) < 0.3,
    );
    assert.equal(await tab.text("#output-text"), printed);
  },
  { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true },
);

inTab(
  "a finger scrolls the sliders one way, and slides one the other",
  async (tab, context) => {
    const session = await context.newCDPSession(tab.page);
    const drag = async (...places) => {
      for (const [i, [x, y]] of places.entries()) {
        await session.send("Input.dispatchTouchEvent", {
          type: i ? "touchMove" : "touchStart",
          touchPoints: [{ x, y }],
        });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await tab.runsOn();
    };
    const names = Array.from({ length: 30 }, (_, i) => `K${i + 1}`);
    const text = names.map((name) => `local ${name} = 4\n`).join("") + updating(`state.sum = ${names.join(" + ")}`);
    await tab.go(link(text));
    await tab.page.tap("#sliders");
    await tab.runsOn();
    const box = await tab.frame();
    const [x, y] = [box.width - 100, box.y + 42];
    await drag([x, y + 95], [x + 2, y + 50], [x + 4, y]);
    await drag([x, y], [x + 50, y + 2], [x + 95, y + 3]);
    await tab.shows(".cm-written-line", /K6/);
    assert.equal(await tab.script(), text.replace("K6 = 4", "K6 = 10"));
  },
  { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true },
);
