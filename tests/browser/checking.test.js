// Verdicts, errors, and the worker's life.

import assert from "node:assert/strict";
import { cover, endless, pair, ring } from "./documents.js";
import { example, gallery, pageTest } from "./site.js";
import { eventually, link } from "./tab.js";

pageTest("an example opens solved, and moving", async (open) => {
  const tab = await open("#example=intro-phi2");
  await tab.expect("holds", /prophecy ○○a/);
  assert.equal(await tab.page.getAttribute("#verdict", "role"), "status");
  await eventually(async () => assert.deepEqual(await tab.active("A"), ["s2"]));
});

pageTest("every entry of the gallery gives its verdict, and fits the screen", async (open) => {
  const tab = await open();
  for (const { name, verdict } of gallery) {
    await tab.button("Examples").click();
    await tab.page.click(`[data-example="${name}"]`);
    assert.equal(await tab.settled(), verdict, name);
    assert.equal(await tab.text(), example(name));
    assert.ok(tab.page.url().endsWith(`#example=${name}`));
    const overflowing = () => [...document.querySelectorAll("html, .why, .timeline, .formula > .math, #verdict small, .caption")]
      .filter((each) => each.scrollHeight > each.clientHeight + 1 || each.scrollWidth > each.clientWidth + 1)
      .map((each) => each.className || each.tagName);
    assert.deepEqual(await tab.page.evaluate(overflowing), [], name);
    const underButtons = () => [...document.querySelectorAll(".canvas")].flatMap((canvas) => {
      const tools = canvas.querySelector(".view-tools").getBoundingClientRect();
      const states = [...canvas.querySelectorAll(".state .body")].map((body) => body.getBoundingClientRect());
      return states.filter(({ right, bottom }) => right > tools.left + 1 && bottom > tools.top + 1);
    });
    await eventually(async () => assert.deepEqual(await tab.page.evaluate(underButtons), [], name));
  }
});

pageTest("a fault's message names its cause, and the text stays as typed", async (open) => {
  const tab = await open(link(pair));
  const faults = [
    [pair.replace("{a} -> s1", "{a}"), /s2.*no successor/],
    [pair.replace("init q1", ""), /K2.*no initial state/],
    [pair.replace("a[B])", "a[B]"), /\(.*never closed|expected .*\)/i],
    [pair.replace("in K2", "in K3"), /no model.*K3/],
  ];
  for (const [text, cause] of faults) {
    await tab.setText(text);
    await tab.expect("error", cause);
    assert.equal(await tab.text(), text);
    assert.match(await tab.words(".problems"), /Line \d+, column \d+/);
    await tab.page.locator(".editor .backdrop .error").first().waitFor({ state: "attached" });
  }
  await tab.setText(pair);
  await tab.expect("holds");
});

pageTest("a bad link is explained, and stays in the address", async (open) => {
  const tab = await open();
  const links = [
    [link(pair).slice(0, -20), /cut off/],
    [link(" ".repeat(9 << 20)), /8 MiB/],
    ["#example=nothing", /no example named/],
  ];
  for (const [fragment, cause] of links) {
    await tab.go(fragment);
    await tab.expect("error", cause);
    assert.ok(tab.page.url().endsWith(fragment));
  }
});

pageTest("nesting up to the limit fits the browser's stack, and past it is refused", async (open) => {
  const tab = await open();
  const nested = (depth, opening) => pair.replace(/G \(.*/, `${opening.repeat(depth)}a[A]${")".repeat(depth)}`);
  assert.equal(await tab.go(link(nested(195, "("))), "violated");
  assert.equal(await tab.go(link(nested(95, "X("))), "holds");
  assert.equal(await tab.go(link(pair.replace(/G \(.*/, `G (${"a[A] | ".repeat(20_000)}!a[B])`))), "holds");
  await tab.go(link(nested(50_000, "(")));
  await tab.expect("error", /200/);
});

pageTest("an edit cancels the running check, and Stop ends its worker", async (open) => {
  const tab = await open(link(pair));
  await tab.setText(endless());
  await tab.button("Stop").waitFor();
  assert.equal(await tab.page.getAttribute("#verdict", "data-verdict"), "checking");
  await tab.setText(pair);
  await tab.expect("holds");

  await tab.setText(endless());
  await tab.page.getByRole("tab", { name: "Why" }).click();
  await tab.page.locator(".progress").waitFor();
  const [busy] = tab.page.workers();
  await Promise.all([busy.waitForEvent("close"), tab.button("Stop").click()]);
  await tab.expect("unknown", /stopped/);
});

pageTest("the best witness so far is shown while a smaller one is sought, and Stop keeps it", async (open) => {
  const tab = await open(link(pair));
  // The search must not end before the page has been looked at, however fast the machine is.
  await tab.page.workers()[0].evaluate(() => {
    const post = self.postMessage.bind(self);
    self.postMessage = (reply) => (reply.Answer?.is_final ? (self.postMessage = () => {}) : post(reply));
  });
  await tab.page.evaluate((fragment) => (location.hash = fragment), link(cover(101)));
  await tab.page.getByText("best witness so far").waitFor();
  assert.equal(await tab.page.getAttribute("#verdict", "data-verdict"), "holds");
  await tab.button("Stop").click();
  await tab.expect("holds");
  assert.equal(await tab.page.locator(".progress").count(), 0);
  assert.notDeepEqual(await tab.active("B"), []);
});

pageTest("a crashed worker is reported and replaced", async (open) => {
  const tab = await open(link(pair));
  const [doomed] = tab.page.workers();
  await doomed.evaluate(() => {
    self.postMessage = () => {
      throw new Error("out of luck");
    };
  });
  await tab.setText(pair.replace("<->", "xor"));
  await tab.expect("error", /crashed/);
  await tab.button("Try again").click();
  await tab.expect("violated");
}, { expectedFaults: /out of luck|unreachable/ });

pageTest("a model too large to draw shows a summary, and the witness's neighbourhood", async (open) => {
  const tab = await open(link(ring(20_000)));
  await tab.expect("violated", /step 6/);
  assert.match(await tab.words(".panel-heading"), /20,000 states.*near the witness/);
  await tab.press("Home", ...Array(6).fill("ArrowRight"));
  assert.deepEqual(await tab.active("A"), ["s6"]);
  assert.ok((await tab.page.locator("[data-state]").count()) < 40);
});

pageTest("a thousand edits and cancelled checks leave one worker, and no growing memory", async (open, context) => {
  await context.addInitScript(() => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = async (...args) => {
      const made = await instantiate(...args);
      window.wasmMemory = made.instance.exports.memory;
      return made;
    };
  });
  const tab = await open(link(pair));
  const session = await context.newCDPSession(tab.page);
  const edit = (count) => tab.page.evaluate(async ({ count, texts, slow }) => {
    const field = document.querySelector("#text");
    for (let done = 0; done < count; done++) {
      field.value = done % 50 === 0 ? slow : texts[done % 2];
      field.dispatchEvent(new InputEvent("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, done % 50 === 0 ? 100 : 2));
    }
  }, { count, texts: [pair.replace("<->", "xor"), pair], slow: endless() });
  const usage = async () => {
    await tab.expect("holds");
    await eventually(() => assert.equal(tab.page.workers().length, 1));
    await session.send("HeapProfiler.collectGarbage");
    const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    const wasm = await tab.page.evaluate(() => window.wasmMemory.buffer.byteLength);
    return { nodes, listeners: jsEventListeners, bytes: usedSize + wasm };
  };
  await edit(200);
  const before = await usage();
  await edit(1000);
  const now = await usage();
  const report = JSON.stringify({ before, now });
  assert.ok(now.nodes <= before.nodes + 100 && now.listeners <= before.listeners + 10, report);
  assert.ok(now.bytes <= before.bytes + (1 << 20), report);
});
