// Fills the part of the page that shows a result.
import { counted, find, grouped } from './dom.js';
import { mapOf } from './map.js';
import { tableOf } from './table.js';

/** @import { Result } from '../worker/messages.js' */

/**
 * @param {string} id
 * @param {boolean} shown
 */
function show(id, shown) {
  find(id, HTMLElement).hidden = !shown;
}

/**
 * @param {Result} result
 * @param {number} sequences How many the file has.
 */
export function summaryOf({ columns, rowCount, map }, sequences) {
  if (columns.length === 0) return 'Done. That statement gives no rows.';
  if (!map || map.unplaced) return counted(rowCount, 'row');
  if (rowCount === 0) return 'No hits';
  const where = ` in ${grouped(map.sequencesHit)} of ${grouped(sequences)} sequences`;
  return counted(rowCount, 'hit') + (sequences > 1 ? where : '');
}

/** @param {Result | null} result */
export function showResult(result) {
  const hasRows = result !== null && result.rowCount > 0;
  show('result', hasRows);
  show('advice', Boolean(result?.map) && !hasRows);
  show('downloads', hasRows && result.repeatableSql !== null);
  show('download-bed', result?.map?.unplaced === 0);
  show('map-part', Boolean(result?.map));
  show('strands', Boolean(result?.map?.pooled.minus.hits));
  show('key', Boolean(result?.map));
  find('map', HTMLElement).replaceChildren(...(hasRows && result.map ? mapOf(result.map) : []));
  find('table', HTMLElement).replaceChildren(...(hasRows ? tableOf(result) : []));
}
