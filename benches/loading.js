// The site's first visit, over a slow line.

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { bytes, duration, median } from "./figures.js";
import { nextVerdict } from "./site.js";

/** 10 Mbit/s. */
const BYTES_A_MILLISECOND = 1250;
const ROUND_TRIP_MILLISECONDS = 20;
const SLICE_BYTES = 16_384;
const VISITS = 5;

/**
 * A relay to the site's server whose connections share one line. Unlike the throttle in the
 * browser's tools, which is set for each page, it is sure to hold the worker's downloads too.
 * @param {string} url
 */
async function openSlowLine(url) {
  let [freeAt, carried] = [0, 0];
  async function* up(/** @type {AsyncIterable<Buffer>} */ chunks) {
    for await (const chunk of chunks) yield await sleep(ROUND_TRIP_MILLISECONDS, chunk);
  }
  async function* down(/** @type {AsyncIterable<Buffer>} */ chunks) {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        const slice = chunk.subarray(at, at + SLICE_BYTES);
        carried += slice.length;
        // A timer fires a little late, and that must not count as the line standing idle.
        freeAt = Math.max(freeAt, performance.now() - 2) + slice.length / BYTES_A_MILLISECOND;
        yield await sleep(Math.max(0, freeAt - performance.now()), slice);
      }
    }
  }
  const relay = createServer({ noDelay: true }, (browser) => {
    const server = connect(Number(new URL(url).port), "127.0.0.1");
    const hangUp = () => [browser, server].forEach((socket) => socket.destroy());
    pipeline(browser, up, server, hangUp);
    pipeline(server, down, browser, hangUp);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (relay.address());
  return { url: `http://localhost:${port}/`, carried: () => carried, close: () => relay.close() };
}

/** @param {import("./site.js").Site} site */
export async function timeColdLoad(site) {
  const visit = async (/** @type {string} */ url) => (await site.visit(url, nextVerdict)).paintedAt;
  // The server compresses each file when it is first asked for.
  await visit(site.url);
  const line = await openSlowLine(site.url);
  try {
    const delays = [];
    while (delays.length < VISITS) delays.push(await visit(line.url));
    return `${duration(median(delays))}, for ${bytes(line.carried() / VISITS)} gzipped (the limit is 1.25 MB)`;
  } finally {
    line.close();
  }
}
