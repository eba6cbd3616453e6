// Long formulas, the grammar, templates, warnings, and edits that must never leave the page waiting.

import assert from "node:assert/strict";
import { pair } from "./documents.js";
import { pageTest, phone, verdictOf } from "./site.js";
import { link } from "./tab.js";

const leak = `model Lock smv """
MODULE main
VAR out : 0..1; input : 0..1; secret : 0..1;
ASSIGN init(out) := 0; next(out) := secret;
"""
`;

pageTest("a long formula is edited on many lines, from where it was clicked", async (open) => {
  const conjuncts = Array.from({ length: 100 }, (_, at) => `out[A] + input[A] != ${1000 + at}`);
  const tab = await open(link(`${leak}check forall A.\n  G (${conjuncts.join("\n  & ")})\n`));
  for (const number of ["1002", "1050"]) {
    const constant = tab.page.locator(".formula > .math .constant", { hasText: number });
    await constant.click({ position: { x: 1, y: 5 } });
    const [caret, text] = await tab.page.locator("#formula:focus").evaluate((field) => [field.selectionStart, field.value]);
    assert.ok(text.length > 2500 && text.slice(caret).startsWith(number), text.slice(caret, caret + 20));
    const [field, typed] = await Promise.all([".formula-field", `.formula-field .number:text-is("${number}")`].map((each) => tab.page.locator(each).boundingBox()));
    assert.ok(field.height > 200 && field.y <= typed.y && typed.y < field.y + field.height && typed.x < field.x + field.width);
    await tab.type("7\n");
    assert.match(await tab.text(), new RegExp(`!= 7${number} &`));
    await tab.expect("holds");
  }
});

pageTest("the grammar is one click from the box, and editing then goes on", async (open) => {
  const tab = await open(link(pair));
  await tab.button("Grammar").click();
  assert.match(await tab.words("dialog"), /forall A in M\..*φ U ψ/);
  await tab.press("Escape");
  await tab.page.click(".formula > .math");
  await tab.button("Grammar…").click();
  await tab.press("Escape");
  await tab.page.locator("#formula:focus").waitFor();
});

pageTest("a template is filled in from the model's variables, and says what it means", async (open) => {
  const tab = await open(link(leak));
  await tab.page.locator("[data-state]").first().waitFor();
  await tab.button("Start from a template…").click();
  assert.equal(await tab.page.locator(".templates li").count(), 6);
  assert.match(await tab.words(".templates li"), /Two runs that always agree on input always agree on out too/);
  await tab.button("Use this formula").click();
  await tab.expect("violated");
  await tab.choose("Checks", "Add from a template");
  await tab.page.getByRole("group", { name: "Public inputs" }).getByText("secret").click();
  await tab.button("Add as a new check").click();
  await tab.expect("holds");
  assert.match(await tab.text(), /\ncheck .*\n\ncheck forall A in Lock\. forall B in Lock\. G \(input\[A\] = input\[B\] & secret\[A\] = secret\[B\]\) -> G \(out\[A\] = out\[B\]\)\n$/);
});

for (const [device, options] of [["a laptop", {}], ["a phone", phone]]) {
  pageTest(`on ${device} a mistyped proposition shows on the verdict and in the formula, and one click mends it`, async (open) => {
    const text = "model K { init s\n s {out} -> s, t\n t -> s }\ncheck forall A. forall B. G (ouy[A] <-> ouy[B])";
    const tab = await open(link(text));
    await tab.expect("holds", /1 warning.*carries ouy/);
    assert.equal(await tab.page.getAttribute("#verdict", "data-warnings"), "1");
    assert.equal(await tab.words(".formula > .math .warned"), "ouyA");
    await tab.page.locator(".question").getByRole("button", { name: "Use out" }).click();
    await tab.expect("violated");
    assert.equal(await tab.text(), text.replaceAll("ouy", "out"));
    assert.equal(await tab.page.evaluate(() => scrollY), 0);
  }, options);
}

pageTest("on a phone the verdict stays in sight while a formula is typed", async (open) => {
  const tab = await open(link(pair));
  await tab.page.locator(".formula > .math").tap();
  await tab.press("Control+End");
  await tab.type(" & a");
  const [verdict, helpers, field] = await Promise.all(["#verdict", ".formula-helpers", "#formula"].map((each) => tab.page.locator(each).boundingBox()));
  assert.ok(field.y + field.height <= verdict.y && verdict.y + verdict.height <= helpers.y);
}, phone);

pageTest("after any edits the page shows what the command line says, and never waits for good", async (open) => {
  const text = `model M smv """
MODULE cell VAR x : boolean; ASSIGN init(x) := FALSE; next(x) := !x;
MODULE main VAR p : cell;
"""
check forall A. G p .x[A] | X !p.x[A]
`;
  const tab = await open(link(text));
  await tab.page.getByRole("tab", { name: "Text" }).click();
  const edit = async (at, key) => {
    await tab.page.locator("#text").evaluate((area, at) => (area.focus(), area.setSelectionRange(at, at)), at);
    await tab.press(key);
    const [shown, now] = [await tab.settled(), await tab.text()];
    assert.equal(shown, verdictOf(now), now);
    return shown;
  };
  assert.equal(await edit(text.indexOf(" .x"), "Delete"), "violated");
  let seed = 14;
  const below = (bound) => (seed = (seed * 16807) % 2147483647) % bound;
  const verdicts = new Set();
  for (let round = 0; round < 40; round++) {
    const [now, first] = [await tab.text(), text.indexOf("forall")];
    const at = first + below(now.length - first);
    const key = ["Space", "Space", "Enter", "Shift+Digit1", "Delete"][below(5)];
    const verdict = await edit(at, key);
    verdicts.add(verdict);
    if (verdict === "error") await edit(at, key === "Delete" ? now[at].replace("\n", "Enter") : "Delete");
  }
  assert.deepEqual([...verdicts].sort(), ["error", "holds", "violated"]);
});
