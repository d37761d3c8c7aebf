// One piece of work runs at a time, and a new one ends the last.
import { find } from './dom.js';
import { Engine, Stopped } from './engine.js';
import { showResult } from './results.js';
import { noteProgress, showOutcome, showWork } from './status.js';

const tablesLost = find('tables-lost', HTMLElement);

/** Each has a worker of its own, so that stopping a search costs neither tables nor a download. */
export const engines = {
  search: new Engine(noteProgress),
  sql: new Engine(noteProgress, () => (tablesLost.hidden = false)),
  download: new Engine(() => {}),
};

function stop() {
  engines.search.stop();
  engines.sql.stop();
}

/** Counts the pieces of work, so that one that was overtaken keeps quiet. */
let latest = 0;

/** Ends any work, and takes the last result off the page. */
export function clearWork() {
  latest++;
  tablesLost.hidden = true;
  stop();
  showResult(null);
  showOutcome('Choose sequences or an example to begin.');
}

/**
 * @template T
 * @param {{doing: string, followsFile: boolean, complain: (error: unknown) => void}} about
 * @param {(isOvertaken: () => boolean) => Promise<T>} work
 * @returns {Promise<T | null>} Null if it failed, was stopped or was overtaken.
 */
export async function attempt({ doing, followsFile, complain }, work) {
  clearWork();
  const number = latest;
  const isOvertaken = () => number !== latest;
  showWork(doing, followsFile);
  try {
    const answer = await work(isOvertaken);
    return isOvertaken() ? null : answer;
  } catch (error) {
    if (isOvertaken()) return null;
    showOutcome(error instanceof Stopped ? 'Stopped.' : 'That did not work; the reason is in red.');
    if (!(error instanceof Stopped)) complain(error);
    return null;
  }
}

find('stop', HTMLElement).addEventListener('click', stop);
document.addEventListener('keydown', ({ key }) => key === 'Escape' && stop());
