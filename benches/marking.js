// `lockstep mark`, on a class's answers to each of the unit's exercises.

import { readFileSync, readdirSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { binary } from "../scripts/lib/case-answer.js";
import { tabulate } from "./documents.js";
import { duration } from "./figures.js";
import { fromRoot } from "./options.js";
import { measure, saved } from "./process.js";

const SUBMISSIONS = 300;

/**
 * Every other student is right.
 * @param {string} file An exercise's.
 * @param {number} limit In seconds.
 */
function timeClass(file, limit) {
  const links = ["right", "wrong"].map((kind) => {
    const answer = readFileSync(fromRoot(`tests/answers/${file.replace(".", `.${kind}.`)}`));
    return `#v1=${deflateRawSync(answer).toString("base64url")}`;
  });
  const list = saved("class.txt", tabulate(SUBMISSIONS, (student) => `student-${student} ${links[student % 2]}\n`).join(""));
  const { stdout, time } = measure([binary, "mark", fromRoot(`www/exercises/${file}`), list, "--json"], limit);
  /** @type {{passed: boolean}[]} */
  const marks = JSON.parse(stdout).submissions;
  if (marks.length !== SUBMISSIONS || marks.some(({ passed }, student) => passed !== (student % 2 === 0))) throw new Error(`wrong marks for ${file}`);
  return time;
}

/** @param {number} limit In seconds. */
export function timeMarking(limit) {
  const times = readdirSync(fromRoot("www/exercises")).map((file) => timeClass(file, limit));
  const work = `${SUBMISSIONS} links, for each of ${times.length} exercises`;
  return { work, measured: `${duration(Math.min(...times))} to ${duration(Math.max(...times))}` };
}
