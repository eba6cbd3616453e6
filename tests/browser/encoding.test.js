// The Encoding tab: the lesson of engine paper, and the pruned queries of the other engines.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { example, pageTest, phone } from "./site.js";
import { eventually, link } from "./tab.js";

async function openEncoding(open, fragment) {
  const tab = await open(fragment);
  await tab.page.getByRole("tab", { name: "Encoding" }).click();
  return tab;
}

async function cadicalOnDownload(tab) {
  const [dimacs] = await tab.downloads(() => tab.button("Download DIMACS").click());
  return { 10: "sat", 20: "unsat" }[spawnSync("cadical", ["-q"], { input: dimacs.content }).status];
}

const all = (tab, selector) => tab.page.locator(selector).allTextContents();
const lit = (tab, model) => tab.drawing(model).locator("[data-state].lit").evaluateAll((all) => all.map((it) => it.dataset.state));
const constraint = (tab, number) => tab.page.getByRole("switch", { name: `Constraint ${number}` });

pageTest("the ladder has a rung for each bound, and cadical agrees with each download", async (open) => {
  const tab = await openEncoding(open, "#example=abp");
  assert.deepEqual(await all(tab, ".rung .answer"), [...Array(8).fill("no"), "yes"]);
  assert.match(await tab.words(".decider"), /with no search ahead of it/);
  for (let bound = 1; bound <= 9; bound++) {
    await tab.page.getByRole("button", { name: `k = ${bound}:` }).click();
    assert.equal(await cadicalOnDownload(tab), bound < 9 ? "unsat" : "sat");
    assert.equal(await tab.page.locator(".slot").count(), bound < 9 ? 0 : 9);
  }
  assert.deepEqual(await all(tab, ".constraint > p > strong"), ["(1′)", "(2′)", "(3′)", "(4′)", "(5′)", ""]);
  await tab.page.locator(".constraint").nth(4).getByText("clauses").click();
  await tab.page.getByText("x₁=send0 ∧ T(x₁,y₁) → y₁=send0 ∨ y₁=twice0").waitFor();
});

pageTest("the slots and the relation point into the drawings, and back", async (open) => {
  const tab = await openEncoding(open, "#example=rp");
  const slot = tab.page.locator(".slot").nth(1);
  const state = await slot.locator("> span").textContent();
  await slot.hover();
  await eventually(async () => assert.deepEqual([await lit(tab, "Robot"), await lit(tab, "Guards")], [[state], []]));
  await tab.page.locator(".matrix td:has(span)").first().hover();
  await eventually(async () => assert.equal((await lit(tab, "Guards")).length, 1));
  const { x, y } = await tab.centre("Robot", state);
  await tab.page.mouse.move(x, y);
  await eventually(async () => assert.deepEqual(await all(tab, ".slot.lit > span"), [state]));
});

pageTest("without a constraint there is a bogus witness, and the verdict stays", async (open) => {
  const tab = await openEncoding(open, "#example=abp-bug");
  await tab.page.getByText("SIM_AE: no for k = 1 to 10").click();
  await tab.page.getByRole("button", { name: "k = 10:" }).click();
  await tab.page.getByRole("heading", { name: "The constraints for k = 10" }).waitFor();
  await constraint(tab, "(5′)").click();
  await tab.page.getByText(/The checker refuses this “witness”. A reply violates the body: A at \w+ and B at \w+/).waitFor();
  assert.ok((await tab.page.locator(".trial .slot").count()) > 0);
  await constraint(tab, "(4′)").press("Space");
  await tab.page.getByText(/A move has no reply: from A at send0/).waitFor();
  assert.equal(await constraint(tab, "(5′)").getAttribute("aria-checked"), "true");
  await tab.expect("violated");
  await constraint(tab, "(4′)").press("Enter");
  await tab.page.locator(".trial").waitFor({ state: "detached" });
});

pageTest("a finger can take a rung apart on a phone", async (open) => {
  const tab = await openEncoding(open, "#example=gcw");
  await constraint(tab, "(5)").tap();
  await tab.page.getByText("they end with no loop").waitFor();
  await tab.page.locator(".trial .slot").first().tap();
  await eventually(async () => assert.deepEqual(await lit(tab, "River"), ["all"]));
  assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
}, phone);

pageTest("the ladder fills in while the check runs, and stays after Stop", async (open) => {
  const tab = await openEncoding(open, "#example=abp");
  const line = (_, at) => `s${at} {n=${(at * at) % 7 % 3}} -> s${(at + 1) % 70}, s${(at * at + 5) % 70}`;
  await tab.page.evaluate((fragment) => (location.hash = fragment), link(
    `model M {\ninit s0\n${Array.from({ length: 70 }, line).join("\n")}\n}\ncheck forall A. exists B. G (n[A] = n[B])\n engine paper`,
  ));
  await tab.page.locator("#verdict[data-verdict=checking]").waitFor();
  await tab.page.getByRole("tab", { name: "Encoding" }).click();
  await tab.page.getByRole("button", { name: "k = 5: no" }).waitFor();
  await tab.button("Stop").click();
  await tab.expect("unknown", /stopped/);
  await tab.page.getByRole("heading", { name: /The constraints for/ }).waitFor();
});

pageTest("what engine paper cannot decide is one click from auto", async (open) => {
  const tab = await open(link(`${example("crossing")}  engine paper\n`));
  await tab.expect("unknown", /need a safety body/);
  await tab.button("Use auto").click();
  await tab.expect("holds");
  await tab.page.getByRole("tab", { name: "Encoding" }).click();
  assert.match(await tab.words(".decider"), /The complete procedure.*was not asked/);
});

pageTest("engine sat lists its pruned queries, and cadical agrees with each result", async (open) => {
  const tab = await openEncoding(open, link(example("vertex-cover").replace("engine paper", "engine sat")));
  assert.match(await tab.words(".decider"), /A game on the graphs decided this/);
  const results = await all(tab, ".result");
  assert.ok(results.includes("sat") && results.includes("unsat"));
  for (const [index, result] of results.entries()) {
    await tab.page.locator(".query").nth(index).click();
    assert.equal(await cadicalOnDownload(tab), result);
  }
  assert.match(await tab.words(".listing"), /sim\(\w+,\w+\)/);
  await tab.button("exact").click();
  await tab.expect("holds");
  assert.match(await tab.text(), /engine exact\n/);
});
