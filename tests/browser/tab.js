// One open page, and the things that a user does with it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateRawSync, inflateRawSync } from "node:zlib";

export const link = (text) => `#v1=${deflateRawSync(text).toString("base64url")}`;
export const linkedText = (url) => inflateRawSync(Buffer.from(/#v1=([\w-]*)/.exec(url)[1], "base64url")).toString();
export const beside = ({ x, y }, dx, dy = 0) => ({ x: x + dx, y: y + dy });

/** Retries the assertions in `check` until they pass. */
export async function eventually(check) {
  for (let tries = 600; ; tries--) {
    try {
      return await check();
    } catch (error) {
      if (tries === 0) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}

export class Tab {
  constructor(page) {
    this.page = page;
  }

  /** The verdict, once the check has ended. */
  async settled() {
    const ended = ".question:not(:has(.late)) #verdict:not([data-verdict=checking])";
    return this.page.locator(ended).getAttribute("data-verdict");
  }

  async expect(verdict, words = /./) {
    assert.equal(await this.settled(), verdict, await this.words("#verdict"));
    assert.match(await this.words("#verdict"), words);
  }

  async go(fragment) {
    await this.page.evaluate((fragment) => new Promise((resolve) => {
      if (location.hash === fragment) resolve();
      addEventListener("popstate", () => setTimeout(resolve), { once: true });
      location.hash = fragment;
    }), fragment);
    return this.settled();
  }

  words(selector) {
    return this.page.locator(selector).first().textContent();
  }

  text() {
    return this.page.inputValue("#text");
  }

  /** The text on one line, without the states' positions. */
  async outline() {
    return (await this.text()).replace(/ @ -?\d+,-?\d+/g, "").replace(/\s+/g, " ").trim();
  }

  async setText(text) {
    await this.page.getByRole("tab", { name: "Text" }).click();
    await this.page.fill("#text", text);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async choose(menu, item) {
    await this.button(menu).click();
    await this.page.getByRole("menuitem", { name: item }).click();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types with real keys, Tab and Enter among them. */
  async type(text) {
    for (const piece of text.split(/(\t)/)) await (piece === "\t" ? this.press("Tab") : this.page.keyboard.type(piece));
  }

  drawing(model) {
    return this.page.locator(`svg[data-model=${JSON.stringify(model)}]`);
  }

  state(model, name) {
    return this.drawing(model).locator(`[data-state=${JSON.stringify(name)}]`);
  }

  /** The names of the states that the trace stands on. */
  active(trace) {
    return this.page.locator(`[data-active~="${trace}"]`).evaluateAll((all) => all.map((each) => each.dataset.state));
  }

  /** A point of a drawing's panel, in fractions of its size. */
  async spot(model, x, y) {
    const box = await this.drawing(model).boundingBox();
    return { x: box.x + x * box.width, y: box.y + y * box.height };
  }

  async centre(model, name) {
    return this.state(model, name).locator(".body").evaluate((body) => {
      const [box, matrix] = [body.getBBox(), body.getScreenCTM()];
      const { x, y } = new DOMPoint(box.x + box.width / 2, box.y + box.height / 2).matrixTransform(matrix);
      return { x, y, radius: (box.height * matrix.a) / 2 };
    });
  }

  async rim(model, name) {
    const centre = await this.centre(model, name);
    return beside(centre, 0, centre.radius);
  }

  /** The middle of an edge, which is named by its states' places in the model. */
  onEdge(model, from, to) {
    return this.drawing(model).locator(`[data-edge='${from} ${to}']`).evaluate((path) => {
      const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM());
      return { x, y };
    });
  }

  /** `tap`, `doubleTap` and `drag` with a "mouse", a "pen" or by "touch", as the browser's own input events. */
  async pointer(kind = "mouse") {
    const session = await this.page.context().newCDPSession(this.page);
    const touch = (type, points, timestamp) =>
      session.send("Input.dispatchTouchEvent", { type, timestamp, touchPoints: points.map(({ x, y }, id) => ({ x, y, id })) });
    const send = (phase, { x, y }, { shift = false, timestamp } = {}) => {
      if (kind === "touch") return touch(["touchStart", "touchMove", "touchEnd"][phase], phase < 2 ? [{ x, y }] : [], timestamp);
      const type = ["mousePressed", "mouseMoved", "mouseReleased"][phase];
      const held = { button: "left", buttons: phase < 2 ? 1 : 0, clickCount: 1, modifiers: shift ? 8 : 0 };
      return session.send("Input.dispatchMouseEvent", { type, x, y, timestamp, pointerType: kind, ...held });
    };
    // Taps carry their own clock, so that the machine's load cannot make or break a double one.
    let clock = Date.now() / 1000;
    const tap = async (at, { shift, gap = 1 } = {}) => {
      clock += gap;
      await send(0, at, { shift, timestamp: clock });
      await send(2, at, { shift, timestamp: clock + 0.03 });
    };
    const between = (from, to, part) => beside(from, (to.x - from.x) * part, (to.y - from.y) * part);
    return {
      tap,
      doubleTap: async (at) => {
        await tap(at);
        await tap(at, { gap: 0.15 });
      },
      drag: async (points, options) => {
        await send(0, points[0], options);
        for (let leg = 1; leg < points.length; leg++) {
          for (const part of [0.3, 0.6, 1]) await send(1, between(points[leg - 1], points[leg], part), options);
        }
        await send(2, points.at(-1), options);
      },
      pinch: async (at, gaps) => {
        const fingers = (gap) => [beside(at, -gap), beside(at, gap)];
        await touch("touchStart", fingers(gaps[0]));
        for (const gap of gaps.slice(1)) await touch("touchMove", fingers(gap));
        await touch("touchEnd", []);
      },
    };
  }

  /** The `count` files that `act` downloads. */
  async downloads(act, count = 1) {
    const started = [];
    const note = (download) => started.push(download);
    this.page.on("download", note);
    await act();
    await eventually(() => assert.equal(started.length, count));
    this.page.off("download", note);
    const read = async (download) => ({ name: download.suggestedFilename(), content: readFileSync(await download.path()) });
    return Promise.all(started.map(read));
  }

  /** Drags files in from outside the browser. */
  async drop(files) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data: { items: [], files, dragOperationsMask: 1 } });
    }
  }

  /** The link that the button copies. */
  async share(button = "Share") {
    await this.button(button).click();
    await this.page.getByText("The link is copied").waitFor();
    const copied = await this.page.evaluate(() => navigator.clipboard.readText());
    await this.press("Escape");
    return copied.slice(copied.indexOf("#"));
  }
}
