// Programs on the stage, and traces that wait for each other.

import assert from "node:assert/strict";
import { pageTest, saved } from "./site.js";
import { eventually } from "./tab.js";

/** Each marker as its trace and its line, such as "A4". Line 0 is the end. */
const markers = (tab) =>
  tab.page.locator(".code-lines .markers b").evaluateAll((all) => all.map((it) => it.textContent + it.closest("li").dataset.line).sort());

pageTest("two runs of a program step side by side, and its graph is one click away", async (open) => {
  const tab = await open("#example=password-timing");
  await tab.expect("violated");
  await tab.press("Home");
  await eventually(async () => assert.deepEqual(await markers(tab), ["A4", "B4"]));
  await tab.press("ArrowRight");
  await eventually(async () => assert.deepEqual(await markers(tab), ["A7", "B5"]));
  await tab.press("ArrowRight");
  await eventually(async () => assert.deepEqual(await tab.page.locator(".store tr.differs:has-text('done') td").allInnerTexts(), ["true", "false"]));
  await tab.page.getByRole("button", { name: "Graph", exact: true }).click();
  await tab.drawing("Login").waitFor();
  await tab.page.getByRole("button", { name: "Code", exact: true }).click();
  await eventually(async () => assert.deepEqual(await markers(tab), ["A0", "B4"]));
});

pageTest("a failure of timing alone offers the clause, and then a trace is seen to wait", async (open) => {
  const tab = await open("#example=password-timing");
  await tab.expect("violated");
  assert.match(await tab.words(".timing"), /hides timing leaks/);
  await tab.page.getByRole("button", { name: "Check up to stuttering" }).click();
  await tab.expect("holds");
  await tab.page.locator(".place.waits").first().waitFor();
  assert.equal(await tab.page.locator(".timing").count(), 0);
  assert.match(await tab.text(), /forall B\. up to stuttering\. G \(done/);
});

pageTest("a game up to stuttering offers to wait", async (open) => {
  const tab = await open("#example=dead-branch-bug");
  await tab.expect("violated");
  await tab.page.locator("#game").click();
  await tab.page.locator(".choices button").first().click();
  await tab.page.locator(".choices button", { hasText: /\(wait, s\d+\)/ }).click();
  await tab.page.locator(".trace-row.trace-0 .place.waits").waitFor();
});

pageTest("AutoHyper's Boolean program and HyperQB's asynchronous formula open as they are", async (open) => {
  const tab = await open();
  await tab.drop([
    saved("lamp.txt", "on : 1;\nif * { SKIP; SKIP; }\non = true;\n"),
    saved("same.hq", "Forall A . Forall B . E t . G(on_0[A][t] = on_0[B][t])"),
  ]);
  await tab.page.getByLabel("Code of lamp").waitFor();
  await tab.expect("holds");
});

pageTest("an exercise on a program is solved in its text", async (open) => {
  const tab = await open("#example=ex-constant-time");
  await tab.expect("violated");
  assert.equal(await tab.page.locator(".timing").count(), 0);
  await tab.setText((await tab.text()).replace("i < 2 and ok", "i < 2").replace("ok = pin", "ok = ok and pin"));
  await tab.expect("holds");
  assert.match(await tab.words(".code-lines"), /ok = ok and pin/);
});
