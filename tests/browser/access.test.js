// Everyone's device: axe in both themes, and small screens.

import assert from "node:assert/strict";
import axe from "axe-core";
import { counter, dials, pair } from "./documents.js";
import { pageTest, phone } from "./site.js";
import { beside, eventually, link } from "./tab.js";

async function assertAccessible(tab) {
  await tab.page.evaluate(axe.source);
  const { violations } = await tab.page.evaluate(() => window.axe.run({ preload: false }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
}

for (const colorScheme of ["light", "dark"]) {
  pageTest(`axe finds no serious fault in the ${colorScheme} theme`, async (open) => {
    const tab = await open("#example=intro-phi2");
    const views = [
      () => {},
      () => tab.page.click("#game"),
      () => tab.page.getByRole("tab", { name: "Encoding" }).click().then(() => tab.page.getByRole("switch", { name: "(5′)" }).click()),
      () => tab.page.locator(".refusal").waitFor(),
      () => tab.button("sat").click().then(() => tab.page.locator(".query").first().click()),
      () => tab.button("Examples").click(),
      () => tab.press("Escape", "?"),
      () => tab.press("Escape").then(() => tab.button("Share").click()),
      () => tab.go("#example=smv-password&present=1"),
      () => tab.go(link(pair.replace("{a} -> s1", "{a}"))).then(() => tab.page.getByRole("tab", { name: "Text" }).click()),
      () => tab.drawing("K1").press("ArrowDown"),
      () => tab.page.click(".formula"),
      () => tab.button("Grammar…").click(),
      () => tab.press("Escape").then(() => tab.button("Templates…").click()),
      () => tab.go(link(pair.replace("a[B]", "b[B]"))),
      () => tab.go(link(`${counter}check forall A. forall B. F G (c[A] != c[B])`)),
      () => tab.go("#example=welcome"),
      () => tab.go("#example=tour-one-trace").then(() => tab.press("Home", "ArrowRight", "ArrowRight")),
      () => tab.choose("Export", "Make an exercise…"),
      () => tab.press("Escape").then(() => tab.go("#example=ex-hide")).then(() => tab.page.locator(".marks .unmet").first().waitFor()),
      () => tab.go("#example=ex-order"),
      () => tab.button("Holds").click().then(() => tab.page.locator(".marks :is(.met, .unmet)").waitFor()),
      () => tab.go(link(dials)).then(() => tab.page.click("#walk")).then(() => tab.page.locator(".choice").first().click()),
    ];
    for (const show of views) {
      await show();
      await assertAccessible(tab);
    }
  }, { colorScheme, reducedMotion: "reduce" });
}

pageTest("the chosen theme is kept, and steps are announced", async (open) => {
  const tab = await open("#example=intro-phi2");
  await tab.button("Dark theme").click();
  await tab.page.reload();
  await tab.settled();
  assert.equal(await tab.page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");
  await tab.press("Home", "ArrowRight");
  assert.match(await tab.words(".caption[aria-live=polite]"), /^Step 1\. With A at s2/);
});

pageTest("on a phone a swipe over a drawing scrolls the page", async (open) => {
  const tab = await open("#example=abp-bug");
  const from = await tab.spot("Scenarios", 0.04, 0.8);
  await (await tab.pointer("touch")).drag([from, beside(from, 0, -150)]);
  await eventually(async () => assert.ok((await tab.page.evaluate(() => scrollY)) > 0));
}, phone);

pageTest("on a phone a quick vertical drag from a state's rim draws, and does not scroll", async (open) => {
  const tab = await open(link(pair));
  const from = await tab.rim("K2", "q1");
  await (await tab.pointer("touch")).drag([from, beside(from, 0, -95)], { timestamp: Date.now() / 1000 });
  await tab.state("K2", "q3").waitFor();
  assert.equal(await tab.page.evaluate(() => scrollY), 0);
}, phone);

pageTest("on a phone a quick vertical drag from the middle of a state moves it", async (open) => {
  const tab = await open(link(pair));
  const from = await tab.centre("K2", "q1");
  await (await tab.pointer("touch")).drag([from, beside(from, 0, -50)], { timestamp: Date.now() / 1000 });
  await eventually(async () => assert.match(await tab.text(), /q1 @ 0,-\d+/));
  assert.equal(await tab.page.evaluate(() => scrollY), 0);
}, phone);

pageTest("a phone shows a three-line formula whole, and can present", async (open) => {
  const tab = await open(link(pair.replace(/G \(.*/, `G (${Array(7).fill("(a[A] <-> a[B])").join(" & ")})`)));
  const { lines, hidden } = await tab.page.locator(".formula > .math").evaluate((math) => ({
    lines: Math.floor(math.scrollHeight / parseFloat(getComputedStyle(math).lineHeight)),
    hidden: math.scrollHeight - math.clientHeight,
  }));
  assert.deepEqual({ lines, hidden }, { lines: 3, hidden: 0 });
  await tab.button("Present").tap();
  await tab.button("Stop presenting").tap();
  await tab.button("Examples").waitFor();
}, phone);

const screens = {
  phone,
  tablet: { viewport: { width: 820, height: 1180 }, hasTouch: true },
  projector: { viewport: { width: 1024, height: 768 } },
};

for (const [name, screen] of Object.entries(screens)) {
  pageTest(`on a ${name} the verdict, a drawing and the playback are in sight`, async (open) => {
    const tab = await open("#example=abp-bug");
    const { width, height } = screen.viewport;
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), width);
    for (const part of [tab.page.locator("#verdict"), tab.page.locator("[data-active=A]"), tab.button("Next step"), tab.button("Share")]) {
      const box = await part.boundingBox();
      assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height);
    }
  }, screen);
}
