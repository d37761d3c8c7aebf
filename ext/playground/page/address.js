// Keeps the page's state in its address after the #, which a browser does not send to the server.

/** @import { Fields } from './typed.js' */

/** Browsers refuse addresses from about a megabyte on. */
const LONGEST_VALUE = 100_000;
/** An entry of the history can hold more, though not in a link. */
const LONGEST_KEPT = 2_000_000;
/** Browsers also refuse many changes in a short time. */
const PAUSE_MS = 250;

let timer = 0;

/** @returns {Fields} */
export function read() {
  if (history.state?.fields) return history.state.fields;
  // A bare + in a link is far more likely to be strand=+ or EcoRI+PstI than a space.
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')));
}

/**
 * @param {Fields} state
 * @param {number} longest
 */
function keptOf(state, longest) {
  return Object.fromEntries(
    Object.entries(state).filter(([, value]) => value && value.length <= longest),
  );
}

/** @param {Fields} state */
export function written(state) {
  return `#${String(new URLSearchParams(keptOf(state, LONGEST_VALUE))).replaceAll('+', '%20')}`;
}

/** @param {Fields} state */
export function fits(state) {
  return Object.values(state).every((value) => value.length <= LONGEST_VALUE);
}

/** Whether the present entry of the history is a search that has run, for Back to return to. */
function hasRun() {
  return history.state?.hasRun === true;
}

/**
 * The first change after a search begins a new entry of the history.
 * @param {Fields} state
 * @param {boolean} isRun
 */
function enter(state, isRun) {
  clearTimeout(timer);
  const address = written(state);
  const fields = keptOf(state, LONGEST_KEPT);
  const isSame = JSON.stringify(fields) === JSON.stringify(read());
  if (hasRun() && !isSame) history.pushState({ fields, hasRun: isRun }, '', address);
  else history.replaceState({ fields, hasRun: isRun || (isSame && hasRun()) }, '', address);
}

/** @param {Fields} state */
export function noteSearch(state) {
  enter(state, true);
}

/** @param {Fields} state */
export function noteChange(state) {
  clearTimeout(timer);
  timer = setTimeout(enter, PAUSE_MS, state, false);
}

/** @param {() => void} follow Called after Back, Forward or a link. */
export function onTravel(follow) {
  addEventListener('popstate', () => {
    clearTimeout(timer);
    follow();
  });
}
