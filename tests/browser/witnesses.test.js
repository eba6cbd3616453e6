// Playback and games, held against the command line's answer for the same document.

import assert from "node:assert/strict";
import { checked, example, pageTest, site } from "./site.js";
import { eventually } from "./tab.js";

const stateAt = ({ prefix, loop }, step) => prefix[step] ?? loop[(step - prefix.length) % loop.length];
const isRelated = (answer, states) => answer.simulation.pairs.some((pair) => pair.join() === states.join());
const tracesOf = (name) => [...example(name).split("\ncheck ")[1].matchAll(/(?:forall|exists) (\w+)/g)].map(([, trace]) => trace);

async function standing(tab, name) {
  return (await Promise.all(tracesOf(name).map((trace) => tab.active(trace)))).flat();
}

for (const name of ["intro-phi1", "abp-bug", "rp", "gcw", "determinism-leak", "crossing", "consistency-race"]) {
  pageTest(`the tokens of ${name} follow the checker's traces`, async (open) => {
    const tab = await open(`#example=${name}&step=0`);
    const traces = Object.entries(checked(example(name)).traces);
    const [, { prefix, loop }] = traces[0];
    for (let step = 0; step < prefix.length + 2 * loop.length; step++) {
      for (const [trace, path] of traces) assert.deepEqual(await tab.active(trace), [stateAt(path, step)]);
      await tab.press("ArrowRight");
    }
  });
}

for (const name of ["abp", "intro-phi2", "gni"]) {
  pageTest(`the simulation of ${name} stays related, watched or played`, async (open) => {
    const tab = await open(`#example=${name}&step=0`);
    const answer = checked(example(name));
    for (let step = 0; step < 8; step++) {
      assert.ok(isRelated(answer, await standing(tab, name)));
      await tab.press("ArrowRight");
    }
    await tab.page.click("#game");
    await playAtRandom(tab, 12, async () => assert.ok(isRelated(answer, await standing(tab, name))));
    assert.doesNotMatch(await tab.words(".game p"), /wins/);
  });
}

const ready = (tab) => tab.page.locator(".game[aria-busy=false]").waitFor();

async function playAtRandom(tab, moves, afterMove = async () => {}) {
  const choices = tab.page.locator(".choice", { hasNotText: "loop back" });
  await ready(tab);
  for (let move = 0, seed = 7; move < moves && (await choices.count()) > 0; move++) {
    seed = (seed * 16807) % 2147483647;
    await choices.nth(seed % (await choices.count())).click();
    await ready(tab);
    await afterMove();
  }
}

for (const [name, isLost] of [["rp", false], ["intro-phi1", true], ["rp-none", true]]) {
  pageTest(`in the game of ${name} the user ${isLost ? "loses" : "never breaks the formula"}`, async (open) => {
    const tab = await open(`#example=${name}`);
    await tab.page.click("#game");
    await playAtRandom(tab, 14);
    assert.equal(/wins: at step/.test(await tab.words(".game p")), isLost);
    assert.equal((await tab.page.locator(".state.failed").count()) > 0, isLost);
  });
}

pageTest("a game previews the reply, takes clicks on states, and goes back", async (open) => {
  const tab = await open("#example=tour-simulation");
  await tab.page.click("#game");
  await playAtRandom(tab, 1);
  const start = await tab.active("A");
  const offered = tab.page.locator(".state.offered").last();
  const target = await offered.getAttribute("data-state");
  await offered.locator(".body").hover({ force: true });
  const previewed = await tab.page.locator(".state:has(.preview.trace-1)").getAttribute("data-state");
  await offered.locator(".body").click({ force: true });
  await eventually(async () => assert.deepEqual(await standing(tab, "tour-simulation"), [target, previewed]));
  await tab.button("Take back").click();
  await eventually(async () => assert.deepEqual(await tab.active("A"), start));
});

pageTest("with no strategy, the user enters a lasso and gets the answering one", async (open) => {
  const tab = await open("#example=intro-phi2-no-prophecy");
  await tab.page.click("#game");
  for (const move of ["s1", "s2", "s4", "↺ loop back to step 0"]) await tab.button(move).click();
  await eventually(async () => assert.match(await tab.words(".game p"), /^B wins: .* holds at every step.*B repeats q1 → q3 → q5 for ever/));
});

pageTest("a prophecy shows its product and automaton, and switched off it shows the guess", async (open) => {
  const tab = await open("#example=intro-phi2&step=0");
  assert.deepEqual((await tab.page.locator(".derived .remark").allTextContents()).sort(), ["○a", "○¬a", "○○a", "○○¬a"].sort());
  await tab.button("Automaton").click();
  assert.match(await tab.words(".derived h2"), /Prophecy ○○a/);
  await tab.page.getByRole("switch").click();
  assert.match(await tab.words(".telling"), /B must choose q2 or q3/);
});

pageTest("hovering links the matrix, the timeline, the formula and the drawings", async (open) => {
  const tab = await open("#example=tour-simulation&step=0");
  await tab.page.locator(".matrix td:has(span)").last().hover();
  assert.equal(await tab.page.locator(".state.lit").count(), 2);
  await tab.page.locator(".part-row th").first().hover();
  assert.equal(await tab.page.locator(".formula > .math .part.lit").count(), 1);
  await tab.page.locator(".state[data-active=A] .body").hover({ force: true });
  assert.ok((await tab.page.locator(".timeline .place.lit").count()) > 0);
  assert.ok((await tab.page.locator(".matrix td.lit").count()) > 0);
});

pageTest("playback is stepped, scrubbed, sped up and paused", async (open) => {
  const tab = await open("#example=gcw");
  const step = () => tab.page.getByRole("slider").inputValue();
  await tab.press("Home", "ArrowRight", "ArrowRight", "ArrowLeft");
  assert.equal(await step(), "1");
  await tab.page.click("thead [data-step='5']");
  await tab.button("Previous step").click();
  assert.equal(await step(), "4");
  await tab.press("]", "Space");
  assert.equal(await tab.words(".speed"), "2×");
  await eventually(async () => assert.notEqual(await step(), "4"));
  await tab.press("Space");
  await tab.button("Play").waitFor();
});

pageTest("with reduced motion nothing moves by itself", async (open) => {
  const tab = await open("#example=intro-phi2");
  await tab.button("Play").waitFor();
  await tab.press("ArrowRight");
  assert.equal(await tab.page.evaluate(() => document.getAnimations().length), 0);
}, { reducedMotion: "reduce" });

pageTest("present mode hides the editing chrome, and follows a clicker inside an iframe", async (open, context) => {
  const tab = await open("#example=gcw");
  await tab.button("Present").click();
  assert.equal(await tab.button("Undo").count(), 0);
  await tab.button("Stop presenting").click();

  const slides = await context.newPage();
  const frame = `<iframe width=1000 height=700 src="./#example=intro-phi1&present=1&step=0"></iframe>`;
  await slides.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body: frame }));
  await slides.goto(`${site.url}slides.html`);
  const embedded = slides.frameLocator("iframe");
  await embedded.locator(".presenting [data-verdict=violated]").click();
  for (const key of ["PageDown", "PageDown", "PageUp"]) await slides.keyboard.press(key);
  assert.equal(await embedded.locator("[data-active~=A]").getAttribute("data-state"), "s2");
}, { expectedFaults: /favicon|404/ });
