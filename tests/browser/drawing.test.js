// Gestures, with the browser's own mouse, pen, touch and key events.

import assert from "node:assert/strict";
import { pair } from "./documents.js";
import { pageTest, phone } from "./site.js";
import { beside, link, linkedText } from "./tab.js";

for (const kind of ["mouse", "pen", "touch"]) {
  pageTest(`states and edges are drawn by ${kind}, each gesture in one undo step`, async (open) => {
    const tab = await open();
    await tab.button("New").click();
    assert.match(await tab.words(".canvas-hint"), /Double-click or double-tap/);
    const pointer = await tab.pointer(kind);
    const texts = [await tab.text()];
    const gives = async (outline) => {
      assert.equal(await tab.outline(), `model K1 { ${outline} }`);
      texts.push(await tab.text());
    };
    const [centre, rim] = [(name) => tab.centre("K1", name), (name) => tab.rim("K1", name)];

    await pointer.doubleTap(await tab.spot("K1", 0.25, 0.35));
    await gives("init s1 s1");
    await pointer.drag([await rim("s1"), await tab.spot("K1", 0.7, 0.35)]);
    await gives("init s1 s1 -> s2 s2");
    await pointer.drag([await rim("s2"), await centre("s1")]);
    await gives("init s1 s1 -> s2 s2 -> s1");
    await pointer.drag([await rim("s2"), beside(await rim("s2"), 0, 50), await centre("s2")]);
    await gives("init s1 s1 -> s2 s2 -> s1, s2");

    const before = await centre("s2");
    await pointer.drag([before, beside(before, -20, 70)]);
    await gives("init s1 s1 -> s2 s2 -> s1, s2");
    const moved = await centre("s2");
    assert.ok(Math.hypot(moved.x - before.x + 20, moved.y - before.y - 70) < 2);

    await tab.button("a").click();
    await gives("init s1 s1 -> s2 s2 {a} -> s1, s2");
    await tab.button("Initial").click();
    await gives("init s1, s2 s1 -> s2 s2 {a} -> s1, s2");
    await pointer.doubleTap(await centre("s1"));
    await tab.type("start\tb\n");
    await gives("init start, s2 start {b} -> s2 s2 {a} -> start, s2");
    await pointer.tap(await centre("s2"));
    await tab.button("Delete").click();
    await gives("init start start {b}");

    for (const earlier of texts.slice(0, -1).reverse()) {
      await tab.button("Undo").click();
      assert.equal(await tab.text(), earlier);
    }
    await tab.press("Control+Shift+z");
    assert.equal(await tab.text(), texts[1]);
  }, kind === "touch" ? phone : {});
}

pageTest("typing names a state that was just drawn, and a refused label keeps the caret", async (open) => {
  const tab = await open();
  await tab.button("New").click();
  await (await tab.pointer()).doubleTap(await tab.spot("K1", 0.5, 0.5));
  await tab.type("idle\tn=\n");
  assert.match(await tab.words(".state-fields"), /Labels look like/);
  await tab.type("1\nl");
  assert.equal(await tab.outline(), "model K1 { init idle idle {n=1} -> idle }");
});

pageTest("the keyboard alone draws a model and checks it", async (open) => {
  const tab = await open();
  const tabTo = async (locator) => {
    for (let presses = 0; !(await locator.evaluate((each) => each === document.activeElement)); presses++) {
      assert.ok(presses < 120);
      await tab.press("Tab");
    }
  };
  await tabTo(tab.button("New"));
  await tab.press("Enter");
  await tabTo(tab.drawing("K1"));
  await tab.press("n", "n", "l", "e", "ArrowUp", "Enter", "i", "Enter");
  await tab.type("end\ta\n");
  assert.equal(await tab.outline(), "model K1 { init s1, end s1 -> end end {a} -> end, s1 }");
  const before = await tab.centre("K1", "end");
  await tab.press("Shift+ArrowDown");
  assert.ok((await tab.centre("K1", "end")).y > before.y);
  await tab.press("n", "Backspace");
  await tabTo(tab.page.locator("#formula"));
  await tab.type("forall A. G F a[A]");
  await tab.expect("holds");
  await tab.press("Escape", "Escape", "?");
  assert.match(await tab.words("dialog"), /Drawing with keys/);
});

pageTest("the introduction is drawn, checked and shared from a blank page", async (open) => {
  const tab = await open();
  await tab.button("New").click();
  await tab.button("Add a model").click();
  const pointer = await tab.pointer();
  const grow = async (model, from, x, y) => pointer.drag([await tab.rim(model, from), await tab.spot(model, x, y)]);
  const join = async (model, from, to) => pointer.drag([await tab.rim(model, from), await tab.centre(model, to)]);

  await pointer.doubleTap(await tab.spot("K1", 0.18, 0.45));
  await grow("K1", "s1", 0.45, 0.45);
  await grow("K1", "s2", 0.75, 0.25);
  await tab.button("a").click();
  await grow("K1", "s2", 0.75, 0.65);
  await join("K1", "s3", "s1");
  await join("K1", "s4", "s1");

  await pointer.doubleTap(await tab.spot("K2", 0.18, 0.45));
  await grow("K2", "q1", 0.45, 0.25);
  await grow("K2", "q1", 0.45, 0.65);
  await grow("K2", "q2", 0.75, 0.25);
  await tab.button("a").click();
  await grow("K2", "q3", 0.75, 0.65);
  await join("K2", "q4", "q1");
  await join("K2", "q5", "q1");

  await tab.page.click("#formula");
  await tab.type("forall A. exists B. G (a[A] <-> a[B])");
  await tab.expect("holds", /prophecy/);
  const shared = await tab.share();
  assert.equal(linkedText(shared), await tab.text());
  await (await open(shared)).expect("holds", /prophecy/);
});

pageTest("a move changes one line, snaps into line, and starts no check", async (open) => {
  const tab = await open(link(pair));
  await tab.page.workers()[0].evaluate(() => {
    self.requests = 0;
    addEventListener("message", () => self.requests++);
  });
  const from = await tab.centre("K1", "s1");
  await (await tab.pointer()).drag([from, beside(from, -45, 4)]);
  assert.match(await tab.text(), /s1 @ -\d+,0 -> s2 {3}# and this/);
  assert.equal((await tab.text()).replace(/@ -\d+,0/, "@ 0,0"), pair);
  await tab.button("a").click();
  await tab.expect("violated");
  assert.equal(await tab.page.workers()[0].evaluate(() => self.requests), 1);
});

pageTest("states are selected, copied, pasted, duplicated and deleted", async (open) => {
  const tab = await open(link(pair));
  const pointer = await tab.pointer();
  const count = (model, kind = "") => tab.drawing(model).locator(`.state${kind}`).count();
  await pointer.tap(await tab.centre("K1", "s1"));
  await pointer.tap(await tab.centre("K1", "s2"), { shift: true });
  await tab.press("Control+c");
  await pointer.tap(await tab.spot("K2", 0.5, 0.1));
  await tab.press("Control+v");
  assert.deepEqual([await count("K2"), await count("K2", ".chosen"), await count("K2", ".faded")], [4, 2, 2]);
  await tab.press("Control+d");
  assert.equal(await count("K2"), 6);
  await tab.press("Control+a", "Delete");
  assert.equal(await count("K2"), 0);

  await pointer.drag([await tab.spot("K1", 0.02, 0.2), await tab.spot("K1", 0.5, 0.8)], { shift: true });
  assert.equal(await count("K1", ".chosen"), 1);
  const onEdge = await tab.onEdge("K1", 1, 0);
  await pointer.tap(onEdge);
  await tab.press("Backspace");
  assert.match(await tab.text(), /s2 @ 150,0 \{a\}\n/);
});

pageTest("the view pans, zooms, pinches and fits, and only Tidy changes the text", async (open) => {
  const tab = await open(link(pair));
  const [mouse, touch] = [await tab.pointer(), await tab.pointer("touch")];
  const [space, fitted] = [await tab.spot("K1", 0.5, 0.15), await tab.centre("K1", "s1")];
  const shown = () => tab.centre("K1", "s1");
  await mouse.drag([space, beside(space, 30, 40)]);
  assert.equal(Math.round((await shown()).y - fitted.y), 40);
  await touch.pinch(space, [80, 60, 40]);
  assert.ok(Math.abs((await shown()).radius / fitted.radius - 0.5) < 0.05);
  await tab.page.mouse.move(space.x, space.y);
  await tab.page.mouse.wheel(0, -200);
  await tab.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  assert.ok((await shown()).radius > fitted.radius * 0.6);
  await tab.button("Fit the drawing").first().click();
  assert.deepEqual(await shown(), fitted);
  assert.equal(await tab.text(), pair);
  await tab.button("Tidy the layout").first().click();
  assert.doesNotMatch(await tab.text(), /s2 @ 150,0/);
}, { hasTouch: true });

pageTest("a dead end and a missing initial state are marked, and one click mends each", async (open) => {
  const tab = await open(link(pair.replace("{a} -> s1", "{a}").replace("  init q1\n", "")));
  assert.equal(await tab.page.locator(".dead-end").getAttribute("data-state"), "s2");
  await tab.button("Add a loop").click();
  await tab.button("Start at q1").click();
  await tab.expect("violated");
});

pageTest("on a state just drawn the shortcuts work, and a word that starts with one is a name", async (open) => {
  const tab = await open(link("model K { init s\n s @ 0,0 -> s }"));
  const pointer = await tab.pointer();
  await pointer.doubleTap(await tab.spot("K", 0.2, 0.3));
  await tab.press("l", "I");
  assert.equal(await tab.page.locator(".state-fields").count(), 0);
  assert.equal(await tab.outline(), "model K { init s, s1 s -> s s1 -> s1 }");
  for (const [place, name] of ["line", "end", "nine"].entries()) {
    const before = await tab.outline();
    await pointer.doubleTap(await tab.spot("K", 0.8, 0.15 + 0.3 * place));
    await tab.type(`${name}\n`);
    assert.equal(await tab.outline(), before.replace(/}$/, `${name} }`));
  }
});

pageTest("labels need no commas, and fields that are left close and say what they could not take", async (open) => {
  const tab = await open(link(pair));
  const pointer = await tab.pointer();
  await pointer.doubleTap(await tab.centre("K1", "s1"));
  await tab.type("\tsecret out n=2\n");
  assert.match(await tab.outline(), /s1 {secret, out, n=2} -> s2/);
  await pointer.doubleTap(await tab.centre("K2", "q1"));
  await tab.type("home\tn=");
  await tab.page.getByRole("tab", { name: "Text" }).click();
  assert.equal(await tab.page.locator(".state-fields").count(), 0);
  assert.match(await tab.outline(), /init home home -> q2/);
  assert.match(await tab.words(".notices"), /“n=” was not taken/);
});
