// The first visit, the tour and the gallery, on a laptop and on a phone.

import assert from "node:assert/strict";
import { pair } from "./documents.js";
import { devices, example, gallery, pageTest } from "./site.js";
import { eventually, link, linkedText } from "./tab.js";

pageTest("a first visit opens on a leak, says what Lockstep is, and offers the tour", async (open) => {
  const tab = await open();
  await tab.expect("violated");
  assert.match(await tab.words(".welcome"), /HyperLTL/);
  assert.doesNotMatch(await tab.page.innerText("body"), /SIM_|prophecy|product/i);
  await tab.button("Take the tour").click();
  assert.ok(tab.page.url().endsWith("#example=tour-one-trace"));
});

pageTest("a returning visitor finds their own work, and a link still opens its own", async (open) => {
  const first = await open(link(pair));
  const mine = `title "Mine"\n${pair}`;
  await first.setText(mine);
  await eventually(() => assert.equal(linkedText(first.page.url()), mine));
  await first.page.close();
  assert.equal(await (await open()).text(), mine);
  assert.equal(await (await open("#example=gcw")).text(), example("gcw"));
});

for (const { device, options, kind } of devices) {
  pageTest(`each stop of the tour waits for its act, on a ${device}`, async (open) => {
    const tab = await open();
    const pointer = await tab.pointer(kind);
    const press = (locator) => (kind === "touch" ? locator.tap() : locator.click());
    const move = async (words) => {
      await press(tab.page.locator(".choice:enabled", { hasText: words }).first());
      await tab.page.locator(".game[aria-busy=false]").waitFor();
    };
    const acts = [
      async () => {
        await press(tab.button("Go to step 0"));
        for (let step = 0; step < 2; step++) await press(tab.button("Next step"));
      },
      async () => {
        await pointer.tap(await tab.centre("Lock", "dark1"));
        await press(tab.button("light"));
      },
      async () => {
        await press(tab.button("Play as A"));
        for (const state of ["idle", "pay", "green"]) await move(state);
      },
      async () => {
        await pointer.drag([await tab.rim("Machine", "grind"), await tab.centre("Machine", "ready")]);
      },
      async () => {
        await press(tab.button("Be the mouse"));
        for (const state of ["hole", "kitchen"]) await move(state);
        assert.equal(await tab.page.locator(".task.done").count(), 0, "a lost game does not count");
        await press(tab.button("Take back"));
        for (const state of ["cellar", "pantry", "loop back to step 0"]) await move(state);
      },
      async () => {
        await pointer.tap(await tab.onEdge("Day", 3, 2));
        await press(tab.button("Delete"));
      },
      async () => {
        await press(tab.button("Play as A"));
        for (const state of ["idle", "pay", "black", "loop back to step 0"]) await move(state);
      },
      () => press(tab.page.getByRole("switch", { name: "Prophecy" })),
      async () => {
        await press(tab.page.getByRole("tab", { name: "Encoding" }));
        await press(tab.page.getByRole("switch", { name: "(5′)" }));
      },
    ];
    await press(tab.button("Take the tour"));
    for (const [place, act] of acts.entries()) {
      await tab.settled();
      assert.equal(await tab.words(".task-kind"), `${place + 1} of ${acts.length}`);
      assert.equal(await tab.page.locator(".task.done").count(), 0, `stop ${place + 1} is done unasked`);
      await act();
      await tab.page.locator(".task.done").waitFor();
      assert.doesNotMatch(await tab.words(".task"), /another way/);
      const { y, height } = await tab.page.locator(".task").boundingBox();
      assert.ok(y >= 0 && y + height < tab.page.viewportSize().height / 3, `stop ${place + 1} is in sight`);
      await press(tab.page.locator(".next"));
    }
    assert.equal(await tab.page.locator("[data-example]:visible").count(), 13);
  }, options);
}

pageTest("bending a stop's formula does not do its task, and its note no longer stands as fact", async (open) => {
  const tab = await open("#example=tour-two-traces");
  const note = tab.page.getByText("At step 2 they differ");
  assert.ok(await note.first().isVisible());
  await tab.page.click(".formula > .math");
  await tab.press("Control+a");
  await tab.type("forall A in Lock. exists B in Lock. G (light[A] <-> light[B])\n");
  await tab.expect("holds");
  assert.doesNotMatch(await tab.page.innerText(".why"), /they differ/);
  assert.equal(await tab.page.locator(".task.done").count(), 0);
  await eventually(() => assert.match(linkedText(tab.page.url()), /exists B/));
  await tab.page.reload();
  await tab.expect("holds");
  assert.doesNotMatch(await tab.page.innerText(".why"), /they differ/);
});

pageTest("a stop's lesson stands only while it is true, and a reload stays on the tour", async (open) => {
  const tab = await open("#example=tour-liveness");
  const remove = async (from, to) => {
    await (await tab.pointer()).tap(await tab.onEdge("Day", from, to));
    await tab.press("Delete");
  };
  const says = (words) => eventually(async () => assert.match(await tab.words(".task > p"), words));
  await remove(0, 2);
  await says(/another way/);
  await tab.button("Undo").click();
  await says(/^A can dodge work/);
  await remove(3, 2);
  await says(/No loop avoids work/);
  await eventually(() => assert.match(tab.page.url(), /#v1=/));
  await tab.page.reload();
  await says(/No loop avoids work/);
});

pageTest("the gallery pictures each entry, is searched, and puts twins side by side", async (open) => {
  const tab = await open();
  await tab.button("Examples").click();
  const names = () => tab.page.locator("[data-example]:visible").evaluateAll((all) => all.map((each) => each.dataset.example));
  const all = await names();
  assert.deepEqual(all.filter((name) => !name.startsWith("ex-")).sort(), gallery.map(({ name }) => name).sort());
  assert.equal(await tab.page.locator("[data-example]:has(svg, code):has(.card-formula)").count(), all.length);
  const box = (name) => tab.page.locator(`[data-example="${name}"]`).boundingBox();
  for (const [original, twin] of [["abp", "abp-bug"], ["gcw", "gcw-none"], ["mm", "mm-bug"]]) {
    const [left, right] = [await box(original), await box(twin)];
    assert.ok(left.y === right.y && left.x < right.x && right.x < left.x + left.width + 20, twin);
  }
  await tab.type("cabbage");
  assert.deepEqual(await names(), ["gcw", "gcw-none"]);
});
