// Says what is going on: a job's progress, how it ended, or what went wrong.
import { counted, find } from './dom.js';

/** @import { Progress } from '../worker/messages.js' */

const status = find('status', HTMLElement);
const problem = find('problem', HTMLElement);
const working = find('working', HTMLElement);
const bar = find('progress', HTMLProgressElement);
const detail = find('progress-detail', HTMLElement);

const TICK_MS = 100;

/** @type {Progress} */
let latest = { share: 0, rows: 0 };
let timer = 0;

/** @param {Progress} progress */
export function noteProgress(progress) {
  latest = progress;
}

/** @param {number} began */
function drawProgress(began) {
  // One long sequence without hits tells nothing until its end, and the bar does not pretend.
  if (latest.share > 0) bar.value = latest.share;
  else bar.removeAttribute('value');
  detail.textContent = [
    latest.share > 0 && `${Math.floor(100 * latest.share)}%`,
    latest.rows > 0 && `${counted(latest.rows, 'row')} so far`,
    `${((performance.now() - began) / 1000).toFixed(1)} s`,
  ].filter(Boolean).join(' · ');
}

/** @param {string} doing */
export function showWork(doing) {
  showOutcome(doing);
  const began = performance.now();
  latest = { share: 0, rows: 0 };
  drawProgress(began);
  timer = setInterval(drawProgress, TICK_MS, began);
  working.hidden = false;
}

/**
 * @param {string} outcome
 * @param {string} [cause] Of a failure.
 */
export function showOutcome(outcome, cause = '') {
  clearInterval(timer);
  working.hidden = true;
  status.textContent = outcome;
  showProblem(cause);
}

/** @param {string} cause */
export function showProblem(cause) {
  problem.textContent = cause;
}
