import assert from "node:assert/strict";
import { inTab, link, until, updating } from "./support.mjs";

const TOO_LONG = /^the script ran for over 2000 ms at once: an endless loop\?$/;

inTab("what runs without end or fills memory is an error at its line, and the world is kept", async (tab) => {
  await tab.go(link(updating("  state.first = state.first or print('set up') or true")));
  for (const [line, reason] of [
    ["while true do end", TOO_LONG],
    ["while true do pcall(function() while true do end end) end", TOO_LONG],
    ["while true do coroutine.wrap(function() end)() end", TOO_LONG],
    ["while true do io.write('no end of line') end", TOO_LONG],
    ["local _ = ('a'):rep(60):find(('a*'):rep(30) .. 'b')", TOO_LONG],
    ["local t = {} while true do t[#t + 1] = ('x'):rep(1e6):rep(50) end", /not enough memory \(a page has 512 MB\)/],
    ["local t = {} while true do t[#t + 1] = ('x'):rep(1e3):rep(5e4) state.hoard = t end", /not enough memory/],
    ["state.hoard = nil; require('steer').world():group { count = 8e6 }", /not enough memory/],
    ["local function f() return 1 + f() end f()", /stack overflow/],
    ["local function f() return (('x'):gsub('.', f)) end f()", /stack overflow/],
    ["os.exit()", /cannot exit/],
  ]) {
    await tab.paste(updating(line));
    assert.deepEqual(await tab.fault(reason), { line: 4, text: line });
    await tab.paste(updating("  assert(state.first)"));
    await tab.shows("#fault", "");
    await tab.runsOn();
  }
});

inTab("drawing without end is an error too", async (tab) => {
  const line = "function scene.draw(_, _, draw) while true do draw.circle({ 9, 9 }, 4) end end";
  await tab.go(link(updating("").replace("return scene", `${line}\nreturn scene`)));
  assert.equal((await tab.fault(TOO_LONG)).text, line);
});

inTab("a loop that no hook reaches ends the player and not the page, and an edit starts it again", async (tab) => {
  await tab.go(link(updating("")));
  await tab.paste(updating("setmetatable({}, { __gc = function() while true do end end }) collectgarbage()"));
  await tab.shows("#cover-text", /gave no answer.*Edit the script/s);
  await tab.paste(updating("print 'again'"));
  await tab.prints(/again/);
  await tab.started();
});

inTab("a frame of many slow ticks is not taken for a hang", async (tab) => {
  await tab.go(link(updating("local stop = os.clock() + (input.down.a and 0.9 or 0) repeat until os.clock() >= stop")));
  await tab.pause();
  const from = await tab.tick();
  await tab.page.evaluate(() => {
    const canvas = document.querySelector("canvas");
    for (const key of "a........") canvas.dispatchEvent(new KeyboardEvent("keydown", { key, code: key }));
  });
  await until(() => tab.tick(), from + 8);
});

inTab("a scene has no files, no programs and no network", async (tab, context) => {
  const requests = [];
  await tab.go(link(updating("")));
  context.on("request", (request) => requests.push(request.url()));
  await tab.paste(
    updating(`
    assert(not io.open("index.html") and not io.open("/etc/passwd") and not io.open("new.txt", "w") and not io.tmpfile())
    assert(not loadfile("page.js") and not pcall(require, "js") and not package.loadlib("a", "b"))
    assert(not os.execute("true") and not pcall(io.popen, "true") and not os.remove("a") and not io.read())
    assert(os.time() > 1e9 and os.date("%Y"):find "^%d+$")
    local stats = require("steer").world { threads = 4 }:stats()
    print(stats.threads, stats.simd)`),
  );
  await tab.prints(/^1\tsimd128\n/);
  assert.deepEqual(requests, []);
});

inTab(
  "a scene's name, title, errors, keys and output stay text",
  async (tab) => {
    const markup = "<img src=x onerror=alert(1)></title><b>%s";
    const text = updating(`local _ = input.down["<b>"] print("${markup}") error("${markup}")`).replace(
      "world = {",
      `title = "${markup}", world = {`,
    );
    await tab.go(link(text, markup));
    await tab.fault(markup);
    await tab.prints(`${markup}\n`);
    await tab.shows("#touch-keys", "<b>");
    assert.equal(await tab.page.title(), `${markup} · Steer`);
    assert.equal(await tab.page.locator("b, img[src=x]").count(), 0);
    assert.match(await tab.text("#file-name"), /^[\w-]+\.lua$/);
  },
  { hasTouch: true },
);

inTab("of the edits made during an endless loop, only the last is run", async (tab) => {
  await tab.go(link(updating("")));
  for (let edit = 1; edit <= 4; edit++) {
    await tab.paste(`io.write(${edit}) ${edit === 1 ? "while true do end" : ""} ${updating("")}`);
    await tab.page.focus("#canvas");
    await tab.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 60)));
  }
  assert.doesNotMatch(await tab.prints(/^1.*4$/), /2/);
});

inTab("a state that has filled memory is not copied for rewind or preview, and so the world is kept", async (tab) => {
  const leak = "state.all = state.all or {} for i = 1, 3e5 do state.all[#state.all + 1] = { i, i } end";
  await tab.go(link(updating(leak)));
  await tab.fault(/not enough memory/);
  await tab.paste(updating("print(#state.all > 1e6)"));
  await tab.prints(/^true/);
  await tab.runsOn(10);
  await tab.pause();
  await tab.page.waitForTimeout(500); // for the preview
  await tab.page.keyboard.press("Space");
  await tab.runsOn(10);
});

inTab("a scene that gets hold of the player cannot write into another", async (tab) => {
  const text = `
    local host, seen = nil, {}
    local function search(value)
      if seen[value] or host then return end
      seen[value] = true
      if type(value) == "table" then
        host = rawget(value, "post") and rawget(value, "pen") and value or nil
        for _, item in next, value do search(item) end
      elseif type(value) == "function" then
        for i = 1, debug.getinfo(value, "u").nups do search(select(2, debug.getupvalue(value, i)) or 0) end
      end
    end
    local main = debug.getregistry()[1]
    for level = 0, 9 do search((debug.getinfo(main, level, "f") or { func = 0 }).func) end
    host.post("fault", {}, 7)
    host.post "constructor"
    host.post "next"
    for revision = 0, 9 do host.post("wrote", "-- spoiled", revision) end`;
  await tab.go(link(updating(text)));
  await tab.shows("#file-name", "basics.lua");
  assert.doesNotMatch(await tab.script(), /spoiled/);
});
