// Files in, by picker, drop and paste, and files out.

import assert from "node:assert/strict";
import { pair } from "./documents.js";
import { pageTest, run, saved } from "./site.js";
import { eventually, link } from "./tab.js";

const counter = (top) => `MODULE main
VAR n : 0..${top};
ASSIGN init(n) := 0; next(n) := {0, (n + 1) mod ${top + 1}};
`;

pageTest("two dropped models and a formula give a verdict, and a link that opens to it", async (open) => {
  const tab = await open();
  const formula = saved("refines.hq", 'forall A. exists B. G {"n"_A = "n"_B}');
  await tab.drop([saved("small.smv", counter(2)), saved("wide.smv", counter(3)), formula]);
  await tab.drawing("wide").waitFor();
  await tab.expect("holds");
  assert.match(await tab.words(".notices"), /A over small, B over wide/);
  await tab.choose("Model wide", "Let A range over it");
  await tab.choose("Model small", "Let B range over it");
  await tab.expect("violated");
  await tab.press("Home", "ArrowRight");
  assert.equal(await tab.words('[data-trace="A"][data-variable="n"] .changed.now'), "1");

  const other = await open(await tab.share());
  await other.expect("violated");
  assert.ok((await other.text()).includes(counter(3)));
  await other.choose("Model small", "Turn into a drawing");
  await eventually(async () => assert.match(await other.text(), /model small \{/));
  await other.expect("violated");
});

pageTest("a document opens by picker or paste, in UTF-16 too, and saves as it is", async (open) => {
  const tab = await open();
  const [picker] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.choose("Open", "Open files")]);
  await picker.setFiles(saved("mine.lockstep", Buffer.from(`\ufeff${pair.replaceAll("\n", "\r\n")}`, "utf16le")));
  await eventually(async () => assert.equal(await tab.text(), pair));
  const [file] = await tab.downloads(() => tab.press("Control+s"));
  assert.equal(String(file.content), pair);

  await tab.page.evaluate((text) => navigator.clipboard.writeText(text), pair.replace("<->", "xor"));
  await tab.press("Control+v");
  await tab.expect("violated");
});

pageTest("another tool's text is pasted into the text or the formula, and models can be swapped", async (open) => {
  const tab = await open();
  const paste = async (field, text) => {
    await tab.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await tab.page.click(field);
    await tab.press("Control+v");
  };
  await tab.button("New").click();
  await tab.page.getByRole("tab", { name: "Text" }).click();
  await paste("#text", counter(2));
  await tab.drop([saved("other.smv", "MODULE main VAR m : 0..1;")]);
  await tab.drawing("other").waitFor();
  await paste("#formula", 'forall A. exists B. G {"m"_A <= "n"_B + 1}');
  await tab.expect("error", /no variable/);
  await tab.page.getByRole("tab", { name: "Why" }).click();
  await tab.button("Try the models the other way round").click();
  await tab.expect("holds");
});

pageTest("a file that cannot be read is refused by line, and the open document stays", async (open) => {
  const tab = await open(link(pair));
  await tab.drop([saved("odd.hq", "forall A.\nexists B. G (a[A] & )")]);
  assert.match(await tab.words(".refusal"), /odd\.hq:2:\d+/);
  assert.equal(await tab.text(), pair);
});

pageTest("pictures are exported, and files for other tools come back with the same verdict", async (open) => {
  const tab = await open("#example=intro-phi1");
  const exported = async (item, count) => tab.downloads(() => tab.choose("Export", item), count);
  assert.equal(String((await exported("PNG"))[0].content.subarray(1, 4)), "PNG");
  assert.match(String((await exported("TikZ"))[0].content), /\\node\[state, initial/);
  assert.match(run("dot", ["-Tplain"], (await exported("DOT"))[0].content), /^node .*s3/m);
  for (const item of ["For NuSMV", "For AutoHyper"]) {
    const files = (await exported(item, 3)).map(({ name, content }) => saved(name, content));
    const other = await open();
    await other.drop(files);
    await eventually(() => other.expect("violated", /step 2/));
  }
});

pageTest("a model file that is dropped again replaces its model, as one undo step", async (open) => {
  const tab = await open();
  await tab.drop([saved("ring.smv", counter(2)), saved("low.hq", 'forall A. forall B. G {"n"_A < 3}')]);
  await tab.drawing("ring").waitFor();
  await tab.expect("holds");
  const before = await tab.text();
  await tab.drop([saved("ring.smv", counter(3))]);
  await eventually(async () => assert.equal(await tab.text(), before.replace(counter(2), counter(3))));
  await tab.expect("violated");
  await tab.button("Undo").click();
  assert.equal(await tab.text(), before);
});

pageTest("a picture can have the formula, the verdict and the timeline", async (open) => {
  const tab = await open(link(pair.replace("a[B])", "!a[B])")));
  const exported = async (format) => String((await tab.downloads(() => tab.choose("Export", format)))[0].content);
  assert.doesNotMatch(await exported("SVG"), /Violated/);
  await tab.button("Export").click();
  await tab.page.getByRole("menuitemcheckbox").click();
  await tab.press("Escape");
  const texts = [...(await exported("SVG")).matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text).join("|");
  assert.match(texts, /∀A∈K1\. ∃B∈K2\. □ ?\(a\[A\] ↔ ¬a\[B\]\)\|Violated: .*\|step\|0\|∀ A\|s1\|∃ B\|none\|.*✕/);
  assert.match(await exported("TikZ"), /textbf{Violated.*begin{tabular}/s);
  assert.match(run("dot", ["-Tsvg"], await exported("DOT")), /Violated/);
});
