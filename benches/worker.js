// Cases in Chromium's worker, with no page beside it.

import { converted, refuseWrong } from "./cases.js";
import { median, repeatsAfter } from "./figures.js";

/** @typedef {{page: import("playwright-core").Page, address: string}} Host */
/** @typedef {{goal: {text: string}, variables: number, clauses: number, satisfiable?: boolean, milliseconds: number}} Query */

/**
 * What the worker sent for one request.
 * @typedef {object} Replies
 * @property {{verdict: string, time: number}[]} answers
 * @property {Query[]} queries
 * @property {string} [dimacs]
 */

/**
 * @template T
 * @param {import("./site.js").Site} site
 * @param {(host: Host) => Promise<T>} use
 */
export const withHost = (site, use) =>
  site.visit(site.url, async (page) => {
    const address = await page.locator("meta[name=lockstep-worker]").getAttribute("content");
    // Any file of the site may start its worker, and this one does nothing else.
    await page.goto(`${site.url}icon.svg`);
    return use({ page, address: site.url + address });
  });

/**
 * Runs in the browser.
 * @param {Worker} worker
 * @param {{request: object, limit: number}} task
 * @returns {Promise<Replies | undefined>} Nothing if the limit came first.
 */
function exchange(worker, { request, limit }) {
  return new Promise((resolve, reject) => {
    /** @type {Replies} */
    const replies = { answers: [], queries: [] };
    setTimeout(() => resolve(undefined), 1000 * limit);
    const started = performance.now();
    worker.onmessage = ({ data }) => {
      const failure = data.Rejected?.message ?? data.Failed ?? data.Crashed;
      if (failure) reject(new Error(failure));
      if (data.Answer) replies.answers.push({ verdict: data.Answer.verdict, time: performance.now() - started });
      if (data.Query) replies.queries.push(data.Query);
      if (data.Dimacs) replies.dimacs = data.Dimacs;
      if (data === "Idle") resolve(replies);
    };
    worker.postMessage(request);
  });
}

/**
 * Starts a worker for `use`, and ends it afterwards.
 * @template T
 * @param {Host} host
 * @param {number} limit
 * @param {(ask: (text: string, job: string | object) => Promise<Replies | undefined>) => Promise<T>} use
 */
export async function withWorker({ page, address }, limit, use) {
  const start = (/** @type {string} */ address) =>
    /** @type {Promise<Worker>} */ (
      new Promise((resolve, reject) => {
        const worker = new Worker(address, { name: "worker_symbolic" });
        worker.onmessage = () => resolve(worker);
        worker.onerror = () => reject(new Error("the worker did not start"));
      })
    );
  const handle = await page.evaluateHandle(start, address);
  try {
    return await use((text, job) => handle.evaluate(exchange, { request: { text, check: 0, seconds: 60, job }, limit }));
  } finally {
    await handle.evaluate((worker) => worker.terminate());
    await handle.dispose();
  }
}

/**
 * The time of a new worker's first check, to its final answer.
 * @param {Host} host
 * @param {import("./cases.js").Case} testCase
 * @param {number} limit
 */
export async function runInNewWorker(host, testCase, limit) {
  const text = converted(testCase, "lockstep");
  const answer = (await withWorker(host, limit, (ask) => ask(text, "Check")))?.answers.at(-1);
  if (answer?.verdict !== testCase.verdict) throw new Error(`the worker says ${answer?.verdict}`);
  return answer.time;
}

/**
 * @param {Host} host
 * @param {import("./cases.js").Case} testCase
 * @param {string | undefined} nativeVerdict
 * @param {import("./options.js").Options} options
 */
export function runInWorker(host, testCase, nativeVerdict, { limit, verdictOnly }) {
  const text = converted(testCase, "lockstep");
  const stopped = { time: 1000 * limit, stopped: true, verdict: "unknown" };
  return withWorker(host, limit, async (ask) => {
    const check = async () => {
      const replies = await ask(text, "Check");
      if (!replies) return undefined;
      if (replies.answers.length === 0) throw new Error("the worker gave no answer");
      for (const { verdict } of replies.answers) refuseWrong(verdict, testCase.verdict || nativeVerdict);
      return replies.answers.at(verdictOnly ? 0 : -1);
    };
    const first = await check();
    if (!first) return stopped;
    const later = [];
    while (later.length < repeatsAfter(first.time, 5)) {
      // An empty document makes the worker forget the NuSMV models that it has built.
      await ask("", "Check");
      const answer = await check();
      if (!answer) return stopped;
      later.push(answer.time);
    }
    return { time: later.length > 0 ? median(later) : first.time, stopped: false, verdict: first.verdict };
  });
}
