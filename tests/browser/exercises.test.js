// Exercises from a lecturer's document to the marks, and the hall.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pair } from "./documents.js";
import { devices, gallery, pageTest, phone, program, scratch } from "./site.js";
import { eventually, link, linkedText } from "./tab.js";

const signs = (tab) => tab.page.locator(".marks [role=img]").allTextContents().then((all) => all.join(""));
const marked = (tab, expected) => eventually(async () => assert.equal(await signs(tab), expected));

/** Whether `lockstep mark` passes the link that Hand in copies. */
async function passes(tab, exercise) {
  const list = join(scratch, "links.txt");
  writeFileSync(list, `Ada ${await tab.share("Hand in")}\n`);
  const { stdout } = spawnSync(program, ["mark", exercise, list, "--json"], { encoding: "utf8" });
  return JSON.parse(stdout).submissions[0].passed;
}

async function writeFormula(tab, formula) {
  await tab.page.click(".formula > .math");
  await tab.press("Control+a");
  await tab.type(`${formula}\n`);
}

for (const { device, options, kind } of devices) {
  const press = (locator) => (kind === "touch" ? locator.tap() : locator.click());

  pageTest(`a verdict is hidden until it is predicted, on a ${device}`, async (open) => {
    const tab = await open("#example=ex-order");
    for (const [check, guess, verdict] of [[1, "Holds", "holds"], [2, "Violated", "violated"], [3, "Holds", "holds"]]) {
      if (check > 1) await press(tab.button("Next check →"));
      await tab.expect("unknown", /Hidden/);
      assert.equal(await tab.page.locator("[data-active], .timeline table").count(), 0);
      await press(tab.button(guess));
      await eventually(() => tab.expect(verdict));
    }
    await marked(tab, "✓✓✓");
    assert.equal(await passes(tab, "www/exercises/ex-order.lockstep"), true);
  }, options);

  pageTest(`a model is repaired until each check is met, on a ${device}`, async (open) => {
    const tab = await open("#example=ex-hide");
    await marked(tab, "✕✕✓");
    assert.equal(await passes(tab, "www/exercises/ex-hide.lockstep"), false);
    await (await tab.pointer(kind)).tap(await tab.centre("Device", "off"));
    await press(tab.button("light"));
    await marked(tab, "✓✓✓");
    assert.match(await tab.words(".task.done"), /Solved/);
    assert.equal(await passes(tab, "www/exercises/ex-hide.lockstep"), true);
  }, options);

  pageTest(`a wrong formula gets the model and the witness that show it, on a ${device}`, async (open) => {
    const tab = await open("#example=ex-determinism");
    await writeFormula(tab, "forall A. forall B. G ((key[A] <-> key[B]) -> (beep[A] <-> beep[B]))");
    await marked(tab, "✕✕✓");
    await eventually(async () => assert.match(await tab.words(".marks > p"), /On Echo the formula is violated/));
    await tab.expect("violated");
    await tab.drawing("Echo").locator("[data-active~=A]").waitFor();
    await writeFormula(tab, "forall A. forall B. G (key[A] <-> key[B]) -> G (beep[A] <-> beep[B])");
    await marked(tab, "✓✓✓");
    assert.equal(await passes(tab, "www/exercises/ex-determinism.lockstep"), true);
  }, options);
}

pageTest("only what the exercise names can be changed", async (open) => {
  const tab = await open("#example=ex-refine");
  const [text, pointer] = [await tab.text(), await tab.pointer()];
  await pointer.doubleTap(await tab.spot("Customer", 0.15, 0.15));
  await tab.setText(text.replace("expect holds", "expect violated"));
  await tab.page.locator(".notices p").waitFor();
  assert.equal(await tab.text(), text);
  const halfTyped = text.replace("-> brew", "-> brew,");
  await tab.setText(halfTyped);
  await tab.setText(halfTyped.replace("green, black", "green"));
  await eventually(async () => assert.equal(await tab.text(), halfTyped));
  await tab.setText(text);
  await tab.settled();
  await pointer.doubleTap(await tab.spot("Machine", 0.15, 0.15));
  assert.notEqual(await tab.text(), text);
  await eventually(() => assert.match(tab.page.url(), /#v1=/));
  assert.match(await (await open("#example=ex-refine")).words(".notices"), /earlier attempt/);
});

pageTest("a lecturer makes an exercise of a document, previews it, and marks what is handed in", async (open) => {
  const tab = await open(link(pair.replace("{a} -> q1", "-> q1")));
  const solve = async (solver) => {
    await marked(solver, "✕");
    await (await solver.pointer()).tap(await solver.centre("K2", "q2"));
    await solver.button("a").click();
    await marked(solver, "✓");
  };
  await tab.choose("Export", "Make an exercise…");
  await tab.button("Repair").click();
  await tab.page.getByLabel("Task").pressSequentially('Let "K2" <b>follow</b>.');
  const changeable = tab.page.getByRole("group", { name: "Students may change" });
  for (const [model, wanted] of [["K1", "false"], ["K2", "true"]]) {
    const chip = changeable.getByRole("button", { name: model });
    if ((await chip.getAttribute("aria-pressed")) !== wanted) await chip.click();
  }
  await tab.button("Preview as a student").click();
  assert.equal(await tab.words(".task > p"), 'Let "K2" <b>follow</b>.');
  await solve(tab);
  const handedOut = await tab.share("Hand out");
  const exercise = join(scratch, "exercise.lockstep");
  writeFileSync(exercise, linkedText(handedOut));

  const student = await open(handedOut);
  await solve(student);
  await student.button("Hand in").click();
  await student.page.getByLabel("Your name").pressSequentially("Zoë B");
  const [file] = await student.downloads(() => student.button("Save as .lockstep").click());
  assert.equal(file.name, "zoë-b.lockstep");
  assert.equal(spawnSync(program, ["mark", exercise, "-"], { input: file.content }).status, 0);
});

const projector = { viewport: { width: 1024, height: 768 } };

pageTest("in the hall the formula, the verdict, the drawings, the reason and the shown step need no scrolling", async (open) => {
  const tab = await open();
  const outOfSight = () => [
    ...[...document.querySelectorAll("html, .why, .panels, .formula > .math, .task > p, #verdict small, .caption, .timeline")]
      .filter((each) => each.scrollHeight > each.clientHeight + 1 || (!each.matches(".timeline") && each.scrollWidth > each.clientWidth + 1)),
    ...[...document.querySelectorAll(".timeline .now")].filter((each) => each.getBoundingClientRect().right > innerWidth),
  ].map((each) => each.className || each.tagName);
  for (const name of [...gallery.map((entry) => entry.name), "ex-order", "ex-refine", "ex-determinism"]) {
    await tab.go(`#example=${name}&present=1`);
    await eventually(async () => assert.deepEqual(await tab.page.evaluate(outOfSight), [], name));
  }
}, projector);

const lecture = `${pair}\ncheck forall A in K1. G !a[A]\n\ncheck forall B in K2. G !a[B]\n`;

for (const [device, options] of [["projector", projector], ["phone", phone]]) {
  pageTest(`a lecture goes on from one check to the next, and back, on a ${device}`, async (open) => {
    const tab = await open(`${link(lecture)}&check=2&present=1&step=0`);
    const turn = async (key, button) => {
      await (options.hasTouch ? tab.button(button).tap() : tab.press(key));
      await tab.settled();
    };
    const place = async () => [await tab.page.locator("svg[data-model]").getAttribute("data-model"), await tab.page.getByRole("slider").inputValue()];
    for (const expected of [["K1", "1"], ["K2", "0"], ["K2", "1"], ["K2", "1"]]) {
      await turn("PageDown", "Next step");
      await eventually(async () => assert.deepEqual(await place(), expected));
    }
    for (let turns = 0; turns < 2; turns++) await turn("PageUp", "Previous step");
    await eventually(async () => assert.equal((await place())[0], "K1"));
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth > innerWidth), false);
  }, options);
}
