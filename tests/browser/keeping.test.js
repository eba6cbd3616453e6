// Nothing is lost: autosaves, the browser's history, and links.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { pair, ring } from "./documents.js";
import { example, pageTest } from "./site.js";
import { eventually, link, linkedText } from "./tab.js";

const titled = (title) => `title "${title}"\n${pair}`;

async function recentTitles(tab) {
  await tab.choose("Open", "Recent documents");
  const titles = await tab.page.locator(".recent span").allTextContents();
  await tab.press("Escape");
  return titles.sort();
}

pageTest("work survives a reload, an example and a link, and Back returns to it", async (open) => {
  const tab = await open(link(pair));
  await tab.page.getByLabel("Title").pressSequentially("My work");
  const mine = await tab.text();
  await eventually(() => assert.equal(linkedText(tab.page.url()), mine));
  await tab.page.reload();
  assert.equal(await tab.text(), mine);

  await tab.button("Examples").click();
  await tab.page.click("[data-example=abp]");
  await tab.go(link(titled("Theirs")));
  assert.deepEqual(await recentTitles(tab), ["My work"]);
  for (const text of [example("abp"), mine]) {
    await tab.page.goBack();
    await eventually(async () => assert.equal(await tab.text(), text));
  }
  await tab.page.goForward();
  await eventually(async () => assert.equal(await tab.text(), example("abp")));
});

pageTest("a reload straight after a keystroke keeps that keystroke", async (open) => {
  const tab = await open(link(pair));
  await tab.page.getByLabel("Title").pressSequentially("abcdef");
  await tab.page.reload();
  assert.equal(await tab.page.getByLabel("Title").inputValue(), "abcdef");
});

pageTest("two tabs on one document follow each other, and say so", async (open) => {
  const first = await open(link(pair));
  await first.setText(titled("Start"));
  await eventually(() => assert.equal(linkedText(first.page.url()), titled("Start")));
  const second = await open();
  await second.choose("Open", "Recent documents");
  await second.page.locator(".recent span").click();
  const third = await open(new URL(first.page.url()).hash);
  for (const [writer, title] of [[second, "Second"], [third, "Third"], [first, "First"]]) {
    await writer.setText(titled(title));
    for (const tab of [first, second, third]) await eventually(async () => assert.equal(await tab.text(), titled(title)));
    assert.deepEqual(await recentTitles(first), [title]);
  }
  assert.match(await second.words(".notices"), /changed in another tab/);
  await second.button("Undo").click();
  assert.equal(await second.text(), titled("Third"));
});

pageTest("two tabs that change one document at once both keep their work, and say so", async (open) => {
  const tab = await open(link(pair));
  await tab.setText(titled("Same"));
  await eventually(() => assert.equal(linkedText(tab.page.url()), titled("Same")));
  // A tab hears nothing of what it writes itself, so this is a change that it has not yet heard of.
  await tab.page.evaluate(() => {
    const key = Object.keys(localStorage).find((each) => each.includes("document"));
    localStorage[key] = localStorage[key].replace("kept as typed", "theirs");
  });
  await tab.setText(`${titled("Same")}# mine\n`);
  await eventually(async () => assert.match(await tab.words(".notices"), /Both versions are kept/));
  assert.deepEqual(await recentTitles(tab), ["Same", "Same (2)"]);
});

pageTest("a link opens whatever mail or chat has put after it", async (open) => {
  const tab = await open();
  for (const tail of ["%3E", "%22", "%20", "&step=1%22%3E", "%20see%20this"]) {
    await tab.go(link(titled(tail)) + tail);
    await tab.expect("holds");
    assert.equal(await tab.text(), titled(tail));
  }
});

pageTest("a document too long for the address is stored once for each change of its text", async (open) => {
  const tab = await open(link(`${ring(16_000)}check exists A. true\n`));
  await tab.page.evaluate(() => {
    const [setItem, replaceState] = [Storage.prototype.setItem, history.replaceState.bind(history)];
    const counts = (window.counts = { writes: 0, saves: 0 });
    Storage.prototype.setItem = function (...args) {
      counts.writes++;
      setItem.apply(this, args);
    };
    history.replaceState = (...args) => {
      counts.saves++;
      replaceState(...args);
    };
  });
  for (const saves of [1, 2, 3]) {
    await tab.page.getByLabel("Check", { exact: true }).selectOption({ index: saves % 2 });
    await eventually(async () => assert.deepEqual(await tab.page.evaluate(() => window.counts), { writes: 1, saves }));
  }
  await tab.page.getByLabel("Title").fill("Long");
  await eventually(async () => assert.equal(await tab.page.evaluate(() => window.counts.writes), 2));
  await tab.page.reload();
  assert.equal(await tab.page.getByLabel("Title").inputValue(), "Long");
});

const brokenStorages = {
  full: () => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  },
  forbidden: () => Object.defineProperty(window, "localStorage", {
    get() {
      throw new DOMException("denied", "SecurityError");
    },
  }),
};

for (const [kind, breakStorage] of Object.entries(brokenStorages)) {
  pageTest(`${kind} storage gives a warning, and the page keeps working`, async (open, context) => {
    await context.addInitScript(breakStorage);
    const tab = await open(link(pair));
    await tab.setText(pair.replace("<->", "xor"));
    await tab.expect("violated");
    assert.match(await tab.words(".banner"), /not being saved/);
    const [file] = await tab.downloads(() => tab.button("Save it as a file").click());
    assert.equal(String(file.content), await tab.text());
  });
}

pageTest("a shared link keeps the layout, the check and the step", async (open) => {
  const text = `${pair}check exists A in K1. G (a[A] -> X !a[A])\n`;
  const tab = await open(`${link(text)}&check=2`);
  await tab.press("Home", "ArrowRight");
  const shared = await tab.share();
  assert.match(shared, /&check=2&step=1$/);
  const other = await open(shared);
  assert.equal(await other.text(), text);
  assert.match(await other.page.inputValue("#formula"), /^exists/);
  assert.deepEqual(await other.active("A"), ["s2"]);
  await other.button("Play").waitFor();
});

pageTest("Share shows a QR code, or offers the file when the link is too long", async (open) => {
  const tab = await open(link(pair));
  await tab.button("Share").click();
  await tab.page.getByRole("img", { name: "QR code" }).waitFor();
  const long = `${pair}# ${randomBytes(9000).toString("hex")}\n`;
  await tab.go(link(long));
  await tab.button("Share").click();
  assert.equal(await tab.page.locator(".qr").count(), 0);
  const [file] = await tab.downloads(() => tab.button("Save as .lockstep").click());
  assert.deepEqual([file.name, String(file.content)], ["untitled.lockstep", long]);
});
