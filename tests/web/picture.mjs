// Takes the docs' picture of the playground, for docs/images/make.
import { join } from "node:path";
import { inTab, root } from "./support.mjs";

inTab(
  "the picture",
  async (tab) => {
    await tab.go("#scene=predators");
    await tab.runsOn(240);
    await tab.page.mouse.move(1000, 440);
    for (const key of ["Tab", "f"]) await tab.page.keyboard.press(key);
    await tab.runsOn(180);
    await tab.pause();
    await tab.page.waitForTimeout(1000); // for the trails
    await tab.page.screenshot({ path: join(root, "docs/images/playground.png") });
  },
  { viewport: { width: 1400, height: 680 } },
);
