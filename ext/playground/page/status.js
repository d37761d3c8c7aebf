// Says what is going on: the progress of long work, how it ended, or what went wrong.
import { counted, find } from './dom.js';

/** @import { Progress } from '../worker/messages.js' */

const status = find('status', HTMLElement);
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

/**
 * @param {number} began
 * @param {boolean} followsFile
 */
function drawProgress(began, followsFile) {
  const share = followsFile ? latest.share : 0;
  if (share > 0) bar.value = share;
  else bar.removeAttribute('value');
  detail.textContent = [
    share > 0 && `${Math.floor(100 * share)}%`,
    latest.rows > 0 && `${counted(latest.rows, 'row')} so far`,
    `${((performance.now() - began) / 1000).toFixed(1)} s`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/**
 * @param {string} doing
 * @param {boolean} followsFile False if the file is read long before the work is done, as one long
 *     sequence is. The bar then does not pretend to know.
 */
export function showWork(doing, followsFile) {
  showOutcome(doing);
  const began = performance.now();
  latest = { share: 0, rows: 0 };
  drawProgress(began, followsFile);
  timer = setInterval(drawProgress, TICK_MS, began, followsFile);
  working.hidden = false;
}

/** @param {(Node | string)[]} outcome */
export function showOutcome(...outcome) {
  clearInterval(timer);
  working.hidden = true;
  status.replaceChildren(...outcome);
}

/**
 * Shows a problem with the form, just above its button.
 * @param {string} message
 */
export function showProblem(message) {
  const problem = find('problem', HTMLElement);
  problem.textContent = message;
  if (message) problem.scrollIntoView({ block: 'nearest' });
}

/**
 * A failure's message without the names of the functions that passed it on.
 * @param {unknown} error
 */
export function causeOf(error) {
  return (error instanceof Error ? error.message : String(error)).replace(
    /^(?:pm_\w+: |usage: )+/,
    '',
  );
}
