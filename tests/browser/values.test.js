// The table of values, and traces of any length.

import assert from "node:assert/strict";
import { counter, pair } from "./documents.js";
import { pageTest, phone } from "./site.js";
import { beside, eventually, link } from "./tab.js";

const long = `${counter}check forall A. G c[A] < 699\ncheck forall A. F G c[A] = 0\n`;
const row = (variable, trace = "A") => `[data-trace="${trace}"][data-variable="${variable}"]`;
const cell = (variable, step, trace) => `${row(variable, trace)} [data-step="${step}"]`;
const variables = (tab) => tab.page.locator("[data-variable][data-trace=A]").evaluateAll((all) => all.map((each) => each.dataset.variable));
const scrolled = (tab) => tab.page.locator(".timeline").evaluate((each) => each.scrollLeft);

async function assertShows(tab, step, value = step) {
  await eventually(async () => {
    assert.equal(await tab.page.getByRole("slider").inputValue(), String(step));
    assert.equal(await tab.words(cell("c", step)), String(value));
    const [box, frame] = await Promise.all([`thead [data-step="${step}"]`, ".timeline"].map((each) => tab.page.locator(each).boundingBox()));
    assert.ok(frame.x < box.x && box.x + box.width <= frame.x + frame.width + 1);
  });
}

pageTest("the failure and the loop's start are each one click away, and every step has a link", async (open) => {
  const tab = await open(link(long));
  await assertShows(tab, 699);
  assert.equal(await tab.page.locator('.part-row [data-step="699"] .truth').getAttribute("aria-label"), "false");
  await tab.press("Home");
  await assertShows(tab, 0);
  await tab.page.click(".slider .failure");
  await assertShows(tab, 699);
  await tab.page.getByLabel("Check", { exact: true }).selectOption({ index: 1 });
  await tab.expect("violated", /counterexample/);
  await tab.page.getByLabel("Step number").fill("12");
  await assertShows(tab, 12);
  await tab.button("Loop starts at step 437").click();
  await assertShows(tab, 437);
  await tab.press("End", "ArrowRight", "ArrowRight");
  await assertShows(tab, 438);
  await assertShows(await open(await tab.share()), 438);
});

pageTest("a run of several stretches is reached by link, slider and keys, and is saved whole", async (open) => {
  const text = `model M smv """MODULE main VAR c : 0..29999; ASSIGN init(c) := 0; next(c) := (c + 1) mod 30000;"""
check forall A. G c[A] < 29999`;
  const tab = await open(`${link(text)}&step=15000`);
  await assertShows(tab, 15_000);
  assert.match(await tab.words(".legend"), /Steps 9,000–20,999/);
  await tab.press("Home");
  await assertShows(tab, 0);
  await tab.button("Fails at step 29999").click();
  await assertShows(tab, 29_999);
  const [file] = await tab.downloads(() => tab.button("CSV").click());
  const lines = Array.from({ length: 30_000 }, (_, step) => `${step},false,s${step},${step}\r\n`);
  assert.equal(String(file.content), `step,in loop,A,c[A]\r\n${lines.join("")}`);
  await assertShows(tab, 29_999);
});

pageTest("scrolling during playback does not snap back, and the shown step's cells stay in the page", async (open) => {
  const tab = await open(`${link(long)}&step=0`);
  await tab.press("]", "]", "Space");
  await tab.page.locator(".timeline").hover();
  await tab.page.mouse.wheel(9000, 0);
  await eventually(async () => assert.equal(await scrolled(tab), 9000));
  const step = async () => Number(await tab.page.getByRole("slider").inputValue());
  const before = await step();
  await eventually(async () => assert.ok((await step()) > before + 2));
  await tab.press("Space");
  assert.equal(await scrolled(tab), 9000);
  assert.equal(await tab.words(cell("digit[0]", await step())), String((await step()) % 10));
  const inSight = await tab.page.locator(`${row("c")} td`).evaluateAll((all) => all.map((each) => [each.dataset.step, each.textContent]));
  assert.ok(inSight.length > 10 && inSight.length < 40 && inSight.every(([at, value]) => at === value) && inSight.at(-1)[0] > 100);
  await tab.press("ArrowRight");
  await assertShows(tab, await step());
});

pageTest("variables are pinned, hidden, filtered and folded, and the choices survive a recheck", async (open) => {
  const tab = await open(link(long));
  await tab.button("Enlarge the table").click();
  assert.ok((await tab.page.locator(".timeline").boundingBox()).height > 768 * 0.6);
  assert.deepEqual(await variables(tab), ["c", "digit[0]", "digit[1]", "fixed", "l.lit", "l.dark"]);
  await tab.button("Changes only").click();
  await tab.button("Pin l.dark").click();
  await tab.button("Hide l.lit").click();
  await tab.button("digit").click();
  assert.deepEqual(await variables(tab), ["l.dark", "c"]);
  await tab.setText(long.replace("G c[A] < 699", "G (c[A] <"));
  await tab.expect("error");
  assert.match(await tab.words(".legend"), /Out of date/);
  assert.ok(await tab.page.locator(cell("c", 699)).isVisible());
  await tab.setText(long.replace("G c[A] < 699", "G c[A] < 500"));
  await tab.expect("violated", /step 500/);
  await assertShows(tab, 500);
  assert.deepEqual(await variables(tab), ["l.dark", "c"]);
  await tab.choose("Hidden variables", "Show l.lit");
  await tab.page.getByLabel("Filter the variables").pressSequentially("lit [1");
  assert.deepEqual(await variables(tab), ["l.dark", "digit[1]", "l.lit"]);
});

pageTest("changes and differences are marked, and a numbered state comes with its values", async (open) => {
  const tab = await open("#example=smv-password");
  const marked = (mark) => tab.page.locator(`.value-row td.${mark}`).evaluateAll((all) =>
    all.map((each) => `${each.parentNode.dataset.variable}[${each.parentNode.dataset.trace}]@${each.dataset.step}`));
  assert.deepEqual(await marked("changed"), ["done[A]@1", "i[B]@1"]);
  assert.deepEqual((await marked("differs")).filter((each) => each.startsWith("done")), ["done[A]@1", "done[B]@1"]);
  assert.match(await tab.words(".telling"), /s0\sdone=false, right=0, i=0 → s3\sdone=true/);
  await tab.page.locator(".telling .state-name").nth(1).hover();
  assert.match(await tab.words("#tip"), /^s3: right=0, i=0, done=true/);
});

pageTest("a drawn model's values are one click away, and their CSV keeps text as text", async (open) => {
  const tab = await open(`${link(pair.replaceAll("s2", '"=s,2"'))}&step=1`);
  assert.equal(await tab.words(cell("a", 1, "B")), "true");
  await tab.button("Show the values").click();
  assert.ok(await tab.page.locator(cell("a", 0, "B")).isVisible());
  const [file] = await tab.downloads(() => tab.choose("Export", "CSV"));
  assert.equal(String(file.content), `step,in loop,A,B,a[A],a[B]\r\n0,true,s1,q1,false,false\r\n1,true,"'=s,2",q2,true,true\r\n`);
});

pageTest("on a phone the table is swiped, and a tap on a name brings out its tools", async (open) => {
  const tab = await open(`${link(long)}&step=0`);
  await tab.page.locator(row("digit[1]")).locator(".variable").tap();
  await tab.button("Pin digit[1]").tap();
  assert.equal((await variables(tab))[0], "digit[1]");
  const { x, y } = await tab.page.locator(cell("c", 2)).boundingBox();
  await (await tab.pointer("touch")).drag([{ x: x + 9, y: y + 9 }, beside({ x, y }, -120, 9)]);
  await eventually(async () => assert.ok((await scrolled(tab)) > 50));
  assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
}, phone);
