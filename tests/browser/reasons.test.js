// Why a verdict is so: proofs, reasons, the step that matters, and games that end.

import assert from "node:assert/strict";
import { example, gallery, pageTest, phone } from "./site.js";
import { eventually, link } from "./tab.js";

const LAMP = `model Lamp {
  init plain, hidden
  plain -> slow
  slow -> on
  on {out} -> on
  hidden {secret} -> flash
  flash {secret, out} -> off
  off {secret} -> off
}
check `;

const all = (tab, selector) => tab.page.locator(selector).allTextContents();
const hook = (tab, name) => tab.page.getAttribute("#verdict", `data-${name}`);

pageTest("every gallery verdict is checked, and gives each trace a row", async (open) => {
  const tab = await open();
  for (const { name } of gallery) {
    await tab.go(`#example=${name}`);
    assert.equal(await hook(tab, "checked"), "true", name);
    const traces = example(name).match(/^check .*/m)[0].match(/forall|exists/g).length;
    await eventually(async () => assert.equal(await tab.page.locator(".trace-row:visible").count(), traces, name));
  }
});

pageTest("a verdict that no checker confirms is marked", async (open) => {
  const tab = await open(link(`${LAMP}forall A. exists B. forall C. exists D. G F (out[A] | out[C] -> out[B] & out[D])`));
  await tab.expect("holds", /unchecked/);
  assert.equal(await hook(tab, "checked"), "false");
});

pageTest("a verdict that is true for an empty reason says so", async (open) => {
  const tab = await open(link(`${LAMP}forall A. G (secret[A] -> X secret[A])`));
  assert.equal(await hook(tab, "warnings"), "0");
  await tab.go(link(`${LAMP}forall A. forall B. G (ouy[A] <-> ouy[B])`));
  await tab.expect("holds", /carries ouy/);
  assert.equal(await hook(tab, "warnings"), "1");
  await tab.go(link(`${LAMP}forall A. G out[A] -> F secret[A]`));
  await tab.expect("holds", /No traces meet the premise G out\[A\]/);
});

pageTest("playback opens on the step that decides, unless a link names one", async (open) => {
  const tab = await open("#example=delivery-flood");
  assert.match(await tab.words(".caption"), /^Step 1\./);
  assert.deepEqual(await all(tab, ".place.failed"), ["ford", "rain"]);
  assert.equal(await tab.words(".decides"), "← decides, at step 1");
  assert.match(await tab.words(".timeline thead"), /step 2 repeats for ever/);
  await tab.page.getByLabel("Run").selectOption({ label: "Attempt 2" });
  assert.equal(await tab.words(".decides"), "← decides, from step 0 on");
  await tab.go("#example=abp-bug&step=1");
  assert.match(await tab.words(".caption"), /^Step 1\./);
  await tab.go("#example=abp-bug");
  assert.match(await tab.words(".caption"), /^Step 3\./);
  await tab.button("Play").click();
  await tab.page.getByText("Step 0.").waitFor();
});

pageTest("what carries a verdict is highlighted", async (open) => {
  const tab = await open("#example=consistency");
  assert.deepEqual(await tab.page.locator(".state.landmark").evaluateAll((all) => all.map((it) => it.dataset.state)), ["max"]);
  await tab.go("#example=delivery");
  assert.equal(await tab.drawing("Van").locator(".edge.landmark").count(), 1);
});

pageTest("signs and terms explain themselves on hover and on focus", async (open) => {
  const tab = await open("#example=abp-bug");
  const tip = tab.page.getByRole("tooltip");
  await tab.page.locator(".place", { hasText: "none" }).hover();
  assert.match(await tip.textContent(), /B has no state left/);
  await tab.page.mouse.move(5, 5);
  await tab.page.locator(".place.one-of").first().focus();
  await tip.getByText(/Dashed: B is not fixed/).waitFor();
  assert.equal(await tab.page.locator(".place.one-of:focus").count(), 1);
  await tab.page.locator(".term", { hasText: "Unrolling" }).focus();
  await tip.getByText(/fixed number of steps/).waitFor();
  await tab.press("Escape");
  await tip.waitFor({ state: "detached" });
  await tab.go("#example=rp-none");
  await tab.page.locator(".truth.mixed").first().hover();
  await tip.getByText(/True for some of the states/).waitFor();
});

pageTest("a tap explains a term, and a tap elsewhere puts that away", async (open) => {
  const tab = await open("#example=abp");
  await tab.page.locator(".term", { hasText: "SIM_AE" }).tap();
  const { x, width } = await tab.page.getByRole("tooltip").boundingBox();
  assert.ok(x >= 0 && x + width <= phone.viewport.width);
  await tab.page.locator(".telling").tap();
  await tab.page.getByRole("tooltip").waitFor({ state: "detached" });
}, phone);

pageTest("a strategy is played move by move, and closing a loop names the winner", async (open) => {
  const tab = await open("#example=waiting");
  const choose = (label) => tab.page.locator(".game[aria-busy=false]").getByRole("button", { name: label, exact: true }).click();
  await tab.page.click("#game");
  await choose("wait · ◇b");
  await tab.page.getByText("Open promise: ◇b.").waitFor();
  assert.deepEqual(await tab.active("B"), ["for_b"]);
  await choose("↺ loop back to step 0");
  await tab.page.getByText("B wins: at step 0 you promised ◇b").waitFor();
  await tab.button("Take back").click();
  await choose("left");
  await choose("↺ loop back to step 1");
  await tab.page.getByText(/B wins: .* holds at every step/).waitFor();
});
