// NuSMV files on their own: their specifications, their processes and their errors.

import assert from "node:assert/strict";
import { pageTest, saved } from "./site.js";
import { eventually, link } from "./tab.js";

const turns = `MODULE user(lock)
VAR inside : boolean;
ASSIGN init(inside) := FALSE; next(inside) := !inside & !lock; next(lock) := !inside;
FAIRNESS running
MODULE main
VAR lock : boolean; ann : process user(lock); bob : process user(lock);
ASSIGN init(lock) := FALSE;
SPEC AG EF ann.inside
LTLSPEC G F ann.inside
INVARSPEC !(ann.inside & bob.inside)
`;

const workerNames = (tab) => Promise.all(tab.page.workers().map((worker) => worker.evaluate(() => self.name)));

pageTest("a dropped NuSMV file shows a verdict at once, who moves, and what was skipped", async (open) => {
  const tab = await open();
  assert.deepEqual(await workerNames(tab), ["worker_drawn"]);
  await tab.drop([saved("turns.smv", turns)]);
  await tab.drawing("turns").waitFor();
  await tab.expect("violated");
  assert.equal(await tab.page.locator("dialog[open]").count(), 0);
  assert.match(await tab.words(".note >> nth=0"), /^LTLSPEC G F ann.inside$/);
  assert.match(await tab.words(".note >> nth=1"), /it is in CTL: SPEC AG EF ann.inside$/);
  const movers = await tab.page.locator('[data-variable="_process_selector_"] [data-step]').allInnerTexts();
  assert.ok(movers.includes("ann") && movers.includes("bob"), movers.join());
  await tab.page.getByLabel("Check", { exact: true }).selectOption({ index: 1 });
  await tab.expect("holds");

  await tab.drop([saved("turns.smv", turns.replace("!(ann.inside & bob.inside)", "!bob.inside"))]);
  await eventually(async () => assert.match(await tab.text(), /G !bob.inside\[A\]\n {2}paths all/));
  await tab.expect("violated");
});

pageTest("a link to a NuSMV model starts the full worker first, and a name declared twice shows both places", async (open) => {
  const tab = await open(link('model M smv """\nMODULE main\nVAR top : boolean;\nDEFINE top := TRUE;\n"""\ncheck forall A. G top[A]'));
  await tab.expect("error");
  assert.deepEqual(await workerNames(tab), ["worker"]);
  assert.deepEqual(await tab.page.locator(".problem .link").allInnerTexts(), ["First on line 3, column 5", "Again on line 4, column 8"]);
});
