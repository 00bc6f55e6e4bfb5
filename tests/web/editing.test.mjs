import assert from "node:assert/strict";
import { inTab, link, until, updating } from "./support.mjs";

const COUNTING = updating(`  state.ticks = (state.ticks or 0) + 1
  if state.word ~= WORD then state.word = WORD print(WORD, state.ticks) end`).replace(/^/, 'WORD = "one"\n');

inTab("typing reloads the scene, and keeps its world", async (tab) => {
  await tab.go(link(COUNTING));
  await tab.prints(/^one\t1\n$/);
  await tab.runsOn(20);
  await tab.toEndOf(1);
  await tab.page.keyboard.type(' WORD = "two"');
  const [, ticks] = /two\t(\d+)/.exec(await tab.prints(/two/));
  assert(Number(ticks) > 20);
  await tab.page.keyboard.press("Control+Enter");
  await tab.prints(/two\t1\n$/);
});

inTab("a typo shows at its line while the scene runs on, until it is undone", async (tab) => {
  await tab.go(link(updating("  local a = 1")));
  await tab.toEndOf(4);
  await tab.page.keyboard.type(" = = 2");
  assert.deepEqual(await tab.fault(/unexpected symbol/), { line: 4, text: "  local a = 1 = = 2" });
  await tab.runsOn();
  await tab.page.keyboard.press("Control+z");
  await tab.shows(".cm-fault-reason", "");
  assert.equal(await tab.text("#fault"), "");
});

inTab("an error in update pauses the scene, and the fix resumes it", async (tab) => {
  await tab.go(link(updating("")));
  await tab.runsOn(20);
  await tab.paste(updating("  state.dog:seeek()"));
  assert.equal((await tab.fault(/seeek/)).line, 4);
  await tab.shows("#hash", /./);
  const stopped = await tab.tick();
  assert(stopped >= 20);
  await tab.paste(updating(""));
  await tab.shows("#hash", "");
  assert((await tab.tick()) >= stopped);
  await tab.runsOn();
});

inTab("a scene that is broken from the start begins with its fix", async (tab) => {
  await tab.go(link("return 7\n"));
  await tab.fault(/a scene ends with 'return scene'/);
  await tab.paste(updating(""));
  await tab.runsOn();
});

const TUNED = `local SPEED, OTHER = 40, 0.50 -- é ☃\n${updating("  if state.speed ~= SPEED then state.speed = SPEED print(SPEED) end state.other = OTHER")}`;

async function dragFirstSlider(tab) {
  await tab.page.click("#sliders");
  await until(() => tab.page.getAttribute("#sliders", "aria-pressed"), "true");
  const box = await tab.frame();
  await tab.page.mouse.move(box.x + box.width - 130, box.y + 42);
  await tab.page.mouse.down();
  await tab.page.mouse.move(box.x + box.width - 2, box.y + 42, { steps: 3 });
  await tab.prints(/^100$/m);
  await tab.page.mouse.up();
}

inTab("a slider writes its number, and nothing else, into the editor, as one step to undo", async (tab) => {
  await tab.go(link(TUNED));
  await dragFirstSlider(tab);
  await tab.shows(".cm-written-line", /= 100, 0.50/);
  assert.equal(await tab.script(), TUNED.replace("40", "100"));
  await tab.page.keyboard.press("Control+z");
  await tab.prints(/\n40\n$/);
  assert.equal(await tab.script(), TUNED);
});

inTab("a slider's value waits while the text is broken", async (tab) => {
  await tab.go(link(TUNED));
  await tab.paste(`${TUNED}end`);
  await tab.fault(/expected/);
  await dragFirstSlider(tab);
  assert.equal(await tab.script(), `${TUNED}end`);
  await tab.paste(`${TUNED}-- mended`);
  await tab.shows(".cm-written-line", /= 100, 0.50/);
  assert.equal(await tab.script(), `${TUNED.replace("40", "100")}-- mended`);
});

inTab("completion and hover help know the interface", async (tab) => {
  await tab.go(link(updating("  ")));
  await tab.toEndOf(4);
  await tab.page.keyboard.type("state.dog:avoid_o", { delay: 30 });
  await tab.shows(".cm-tooltip-autocomplete [aria-selected]", /^avoid_obstacles/);
  await tab.page.waitForTimeout(150); // CodeMirror takes no key for a list that has just opened
  await tab.page.keyboard.press("Tab");
  await tab.shows(".cm-activeLine", /^ {2}state\.dog:avoid_obstacles/);
  await tab.paste(updating(""));
  await tab.page.getByText("mover", { exact: true }).hover();
  await tab.shows(".cm-tooltip-hover", /mover\(.*Mover/s);
});

inTab("what is typed gets its indent", async (tab) => {
  const text = `local rule = pcall(function(me)
  if me then -- do
    print "if ("

    local list = {
      1,
    }
  elseif other then
    local ending = 1
    ending = 2
  else
    repeat
      f()
    until true
  end
end)
return rule`;
  await tab.go(link("\n"));
  await tab.page.click(".cm-content");
  await tab.page.keyboard.press("Control+a");
  await tab.page.keyboard.press("Delete");
  await tab.page.keyboard.type(text.replace(/^ +/gm, ""));
  assert.equal(await tab.script(), text);
});

inTab("an edit that needs a restart says so", async (tab) => {
  const isDue = () => tab.page.locator("#restart.due").count();
  const text = `local SIZE = 9\n${updating("").replace("radius = 20", "radius = SIZE")}`;
  await tab.go(link(text));
  for (const [changed, due] of [
    [text.replace("= 9", "= 8"), 1],
    [`-- moved\n${text}`, 0],
    [text.replace("640", "64"), 1],
    [text, 0],
  ]) {
    await tab.paste(changed);
    await until(isDue, due);
  }
  await tab.paste(updating("state.cat:steer { 1, 0 }").replace("state.dog", "state.cat"));
  await tab.fault(/field 'cat'.*Restart/s);
  await tab.page.click("#restart");
  await tab.shows("#fault", "");
  assert.equal(await isDue(), 0);
});

inTab("an empty script and a missing module are errors in words", async (tab) => {
  await tab.go(link(`require "config"\n${updating("")}`));
  await tab.fault(/module 'config' not found:[^/]*a scene in a page is one file$/);
  await tab.page.click(".cm-content");
  await tab.page.keyboard.press("Control+a");
  await tab.page.keyboard.press("Delete");
  assert.equal((await tab.fault(/return scene/)).line, 1);
});

inTab("a preview prints nothing", async (tab) => {
  await tab.go(link(updating("state.n = (state.n or 0) + 1 print(state.n) state.dog:steer { 9, 0 }")));
  await tab.pause();
  await tab.page.keyboard.press("f");
  await until(
    () => tab.find([255, 61, 219]),
    ({ count }) => count > 0,
  );
  await tab.prints(new RegExp(`(^|\n)${await tab.tick()}\n$`));
});
