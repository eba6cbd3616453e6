// The simulator, and the lists of moves that games share with it.

import assert from "node:assert/strict";
import { dials, endless, pair } from "./documents.js";
import { pageTest } from "./site.js";
import { eventually, link } from "./tab.js";

const ready = (tab) => tab.page.locator(".game[aria-busy=false]").waitFor();
const moves = (tab) => tab.page.locator(".choice").allTextContents();

async function go(tab, label) {
  await tab.page.locator(".choice:enabled", { hasText: label }).click();
  await ready(tab);
}

async function filter(tab, text) {
  await tab.page.getByLabel("Filter the moves").pressSequentially(text);
  await ready(tab);
}

pageTest("a model with no formula is walked by value, back, and at random", async (open) => {
  const tab = await open(link(dials));
  await tab.page.click("#walk");
  await ready(tab);
  assert.equal(await tab.words(".move-filter small"), "576 moves");
  await tab.page.getByText("276 more are not listed").click();
  await eventually(async () => assert.equal((await moves(tab)).length, 576));
  await filter(tab, "x=23 y>21");
  assert.equal(await tab.words(".move-filter small"), "2 of 576 moves");
  await go(tab, "x=23, y=23");
  assert.deepEqual((await moves(tab)).map((each) => each.replace(/ s\d+$/, "")).sort(), ["no change", "y=0", "↺ loop back to step 0"]);
  await go(tab, "y=0");
  assert.equal(await tab.words('[data-variable="y"] [data-step="1"].changed'), "0");
  await tab.button("Take back").click();
  await ready(tab);
  await tab.choose("Random walk", "100 steps");
  await ready(tab);
  assert.equal(await tab.words('[data-variable="x"] [data-step="100"]'), "23");
  await tab.page.getByLabel("Step number").fill("3");
  await tab.button("Back to step 3").click();
  await ready(tab);
  assert.equal(await tab.page.getByRole("slider").getAttribute("max"), "3");
});

pageTest("a walk moves every trace, shows each part's truth, and outlives an edit of the formula", async (open) => {
  const tab = await open(link(pair.replace("-> q2", "-> q2, q1")));
  await tab.page.click("#walk");
  await go(tab, "(s1, q1)");
  await tab.state("K2", "q1").locator(".body").click({ force: true });
  await eventually(async () => assert.deepEqual([await tab.active("A"), await tab.active("B")], [["s2"], ["q1"]]));
  assert.deepEqual(await tab.page.locator(".part-row").first().locator(".truth").allTextContents(), ["✓", "✕"]);
  await go(tab, "loop back to step 0");
  assert.match(await tab.words(".game > p"), /body is false: .* fails at step 1/);
  await tab.expect("holds");
  await tab.page.click(".formula > .math");
  await tab.press("Control+a");
  await tab.type("forall A in K1. exists B in K2. G F (a[A] & !a[B])\n");
  await eventually(async () => assert.match(await tab.words(".game > p"), /body is true: on every lap/));
  await tab.button("End the walk").click();
  assert.equal(await tab.page.locator(".game").count(), 0);
});

pageTest("a game with 576 starts for each trace offers them all, by value, to the keyboard too", async (open) => {
  const tab = await open(link(`${dials}check exists A. exists B. G x[A] = x[B] + 24`));
  await tab.page.click("#game");
  await filter(tab, "x=23 y=22");
  await tab.press("Tab", "Enter");
  await eventually(async () => assert.match(await tab.words(".move-filter"), /B.*576 moves/));
  assert.match(await tab.page.evaluate(() => document.activeElement.textContent), /^B: x=0, y=0/);
  await filter(tab, "z=1");
  assert.match(await tab.words(".choices"), /no variable z/);
  await tab.page.getByLabel("Filter the moves").fill("x=7 y=5");
  await go(tab, "B: x=7, y=5");
  assert.equal(await tab.words('[data-trace="A"][data-variable="y"] [data-step="0"]'), "22");
  assert.equal(await tab.words('[data-trace="B"][data-variable="x"] [data-step="0"]'), "7");
});

pageTest("a walk does not wait for a long check", async (open) => {
  const tab = await open(link(pair));
  await tab.setText(endless());
  await tab.choose("Model M", "Walk this model");
  await tab.button("7").click();
  await eventually(async () => assert.deepEqual(await tab.active("A"), ["7"]));
  assert.equal(await tab.page.getAttribute("#verdict", "data-verdict"), "checking");
});
