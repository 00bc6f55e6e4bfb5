import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { address, inTab, link, root, Tab, until, updating } from "./support.mjs";

const BASICS = readFileSync(join(root, "scripts/basics.lua"), "utf8");

async function prepend(tab, text) {
  await tab.page.click(".cm-content");
  await tab.page.keyboard.press("Control+Home");
  await tab.page.keyboard.type(text);
}

async function choose(tab, name) {
  await tab.page.selectOption("#scenes", name);
  await tab.shows("#file-name", `${name}.lua`);
}

inTab("a draft outlives a reload at once, a change of scene, and a link of the same name", async (tab) => {
  await tab.go("#scene=basics");
  await prepend(tab, "-- mine ");
  await tab.page.reload();
  assert.equal(await tab.script(), `-- mine ${BASICS}`);

  await choose(tab, "hide");
  await choose(tab, "basics");
  assert.equal(await tab.script(), `-- mine ${BASICS}`);

  await tab.go(link(updating(""), "basics"));
  await tab.shows("#file-name", "basics-2.lua");
  await prepend(tab, "-- theirs\n");
  await tab.page.reload();
  assert.equal(await tab.script(), `-- theirs\n${updating("")}`);
  await tab.go(link(updating(""), "basics"));
  await tab.shows("#file-name", "basics-3.lua");
  await choose(tab, "basics");

  await tab.page.goto("about:blank");
  await tab.go();
  assert.equal(await tab.script(), `-- mine ${BASICS}`);
});

inTab("going back to the original keeps the draft, and only a confirmed delete ends it", async (tab) => {
  await tab.go("#scene=basics");
  await prepend(tab, "-- mine ");
  await tab.page.click("#original");
  assert.equal(await tab.script(), BASICS);
  await choose(tab, "basics-2");
  tab.page.once("dialog", (dialog) => dialog.dismiss());
  await tab.page.click("#delete");
  assert.equal(await tab.script(), `-- mine ${BASICS}`);
  tab.page.once("dialog", (dialog) => dialog.accept());
  await tab.page.click("#delete");
  assert.doesNotMatch(await tab.page.textContent("#scenes"), /basics-2/);
});

inTab("two tabs that edit one scene keep both versions", async (tab, context) => {
  const other = new Tab(await context.newPage());
  await tab.go("#scene=basics");
  await other.go("#scene=basics");
  await prepend(tab, "-- first ");
  await until(() => other.page.textContent("#scenes"), /basics \(edited\)/);
  await prepend(other, "-- second ");
  await other.shows("#notice-text", /Another tab .* basics-2/);
  await tab.page.reload();
  await other.page.reload();
  assert.equal(await tab.script(), `-- first ${BASICS}`);
  assert.equal(await other.script(), `-- second ${BASICS}`);
});

for (const [what, breakStorage] of Object.entries({
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  barred: () => Object.defineProperty(window, "localStorage", { get: () => new URL("") }),
})) {
  inTab(`with storage ${what}, it says so, keeps the draft for now, and asks before leaving`, async (tab, context) => {
    await context.addInitScript(breakStorage);
    await tab.go("#scene=basics");
    await prepend(tab, "-- mine ");
    await tab.shows("#notice-text", /Download it/);
    await choose(tab, "hide");
    await choose(tab, "basics");
    assert.equal(await tab.script(), `-- mine ${BASICS}`);
    const [dialog] = await Promise.all([tab.page.waitForEvent("dialog"), tab.page.close({ runBeforeUnload: true })]);
    await dialog.accept();
  });
}

inTab(
  "Share gives a link that carries the scene to another browser",
  async (tab, context) => {
    const text = updating('  print("héllo ☃ 🐑 & # % +")');
    await tab.go();
    await tab.page.click("#new");
    await tab.runsOn();
    await tab.paste(text);
    await tab.page.click("#share");
    await tab.shows("#notice-text", /copied/);
    const url = await tab.page.evaluate(() => navigator.clipboard.readText());
    assert(url.startsWith(`${address()}#scene=scene&code=`));
    await tab.page.evaluate(() => localStorage.clear());
    const other = new Tab(await context.newPage());
    await other.page.goto(url);
    await other.prints(/héllo ☃ 🐑 & # % \+/);
    assert.equal(await other.script(), text);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

inTab("a broken or oversized link is refused in words, and the draft stays", async (tab) => {
  const good = link(BASICS);
  const middle = good.length >> 1;
  await tab.go("#scene=basics");
  await prepend(tab, "-- mine ");
  for (const [fragment, message] of [
    [good.slice(0, -1), /broken/],
    [good.slice(0, middle), /broken/],
    [good.slice(0, middle) + (good[middle] === "A" ? "B" : "A") + good.slice(middle + 1), /broken/],
    ["#scene=a&code=", /broken/],
    ["#code=%%%", /broken/],
    ["#what", /broken/],
    [link(Buffer.from([0xff, 0xfe])), /broken/],
    [link("-".repeat(40e6)), /too large/],
    [link(randomBytes(90000).toString("hex")), /too large/],
    ["#scene=constructor", /no scene "constructor"/],
  ]) {
    await tab.go(fragment);
    await tab.shows("#notice-text", message);
    await tab.page.click("#notice-close");
  }
  await tab.page.goto("about:blank");
  await tab.go("#code=AAAA");
  await tab.shows("#notice-text", /broken/);
  assert.equal(await tab.script(), `-- mine ${BASICS}`);
});

inTab("a scene that is too large for a link is refused by Share", async (tab) => {
  await tab.go("#scene=basics");
  await tab.paste(`-- ${randomBytes(60000).toString("hex")}\n${BASICS}`);
  await tab.page.click("#share");
  await tab.shows("#notice-text", /too large for a link/);
});

inTab("files open as people save them", async (tab) => {
  const text = updating('  print("é")');
  const open = (name, buffer) => tab.page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await tab.go();
  for (const [name, encode] of Object.entries({
    windows: (given) => Buffer.from(`\ufeff${given.replaceAll("\n", "\r\n")}`),
    latin: (given) => Buffer.from(given, "latin1"),
    little: (given) => Buffer.from(`\ufeff${given}`, "utf16le"),
    big: (given) => Buffer.from(given, "utf16le").swap16(),
  })) {
    await open(`${name}.lua`, encode(`${text}-- ${name}`));
    await tab.shows("#file-name", `${name}.lua`);
    await tab.prints(/^é\n/);
    assert.equal(await tab.script(), `${text}-- ${name}`);
  }
  await open("compiled.luac", Buffer.from("\x1bLuaT\0\x19\x93", "latin1"));
  await tab.shows("#notice-text", /compiled.luac is not text/);
});

inTab("a renamed draft keeps its text, and a stale tab cannot delete newer work", async (tab, context) => {
  await tab.go(link(updating("")));
  tab.page.once("dialog", (dialog) => dialog.accept("मछली 2.lua"));
  await tab.page.click("#file-name");
  await tab.shows("#file-name", "मछली-2.lua");
  assert.doesNotMatch(await tab.page.textContent("#scenes"), /test/);

  const other = new Tab(await context.newPage());
  await other.go();
  await prepend(other, "-- newer\n");
  await until(() => tab.page.evaluate(() => Object.values(localStorage).join()), /newer\n/);
  tab.page.once("dialog", (dialog) => dialog.accept());
  await tab.page.click("#delete");
  await tab.shows("#notice-text", /not deleted/);
  assert.equal(await tab.script(), `-- newer\n${updating("")}`);
});
