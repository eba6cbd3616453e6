// Models that are too large to list: their worker, their witnesses, their walks, and Stop.

import assert from "node:assert/strict";
import { pageTest } from "./site.js";
import { eventually, link } from "./tab.js";

const dials = (last) => `model Dials smv """
MODULE main
FROZENVAR p : 0..${last}; q : 0..${last}; r : 0..${last};
VAR lamp : boolean;
ASSIGN init(lamp) := FALSE; next(lamp) := p = q & q = r;
"""
check forall A. forall B. G (lamp[A] <-> lamp[B])`;

/** No two numbers below 2³¹ make this prime, and neither SAT nor diagrams can see that. */
const factoring = `model M smv """
MODULE main
FROZENVAR x : 2..2000000000; y : 2..2000000000;
"""
check forall A. G x[A] * y[A] != 2305843009213693951`;

const workerNames = (tab) => Promise.all(tab.page.workers().map((worker) => worker.evaluate(() => self.name)));
const ready = (tab) => tab.page.locator(".game[aria-busy=false]").waitFor();

pageTest("the symbolic worker comes only with a large model, whose witness and size are then shown", async (open) => {
  const tab = await open(link(dials(3)));
  await tab.expect("violated");
  assert.deepEqual(await workerNames(tab), ["worker"]);
  await tab.setText(dials(127));
  await tab.page.getByText("2,097,280 reachable states").waitFor();
  await tab.expect("violated", /step 1/);
  assert.deepEqual(await workerNames(tab), ["worker_symbolic"]);
  assert.equal(await tab.page.getAttribute("#verdict", "data-checked"), "true");
  const lamps = await tab.page.locator('[data-variable="lamp"] [data-step="1"]').allInnerTexts();
  assert.equal(new Set(lamps).size, 2, lamps.join());
});

pageTest("a large model is walked by filtering its moves", async (open) => {
  const tab = await open(link(dials(127).replace(/check.*/, "")));
  await tab.page.click("#walk");
  await ready(tab);
  assert.equal(await tab.words(".move-filter small"), "over 300 moves");
  await tab.page.getByLabel("Filter the moves").pressSequentially("p=99 q=99 r=99");
  await eventually(async () => assert.equal(await tab.words(".move-filter small"), "1 move"));
  await ready(tab);
  await tab.page.locator(".choice:enabled").click();
  await tab.page.locator(".choice:enabled", { hasText: "lamp" }).click();
  await tab.page.locator(".choice:enabled", { hasText: "loop back to step 1" }).waitFor();
  assert.equal(await tab.words('[data-variable="r"] [data-step="1"]'), "99");
});

pageTest("long work on a circuit shows its progress, and Stop ends it", async (open) => {
  const tab = await open(link(dials(3)));
  await tab.setText(factoring);
  await tab.page.getByRole("tab", { name: "Why" }).click();
  await tab.page.locator(".progress").getByText(/diagram|invariant/).waitFor();
  const [busy] = tab.page.workers();
  await Promise.all([busy.waitForEvent("close"), tab.button("Stop").click()]);
  await tab.expect("unknown", /stopped/);
});
