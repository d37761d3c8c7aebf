// Chooses a result's pictures, and lets the visitor point at their marks and save them.
import { button, counted, grouped, make } from './dom.js';
import { save } from './download.js';
import { gel, lanesWithin } from './gel.js';
import { JOBS } from './jobs.js';
import { lineMap } from './line_map.js';
import { Pager } from './pager.js';
import { columnOf, groupedBy } from './places.js';
import { plasmidMap } from './plasmid_map.js';

/** @import { Place } from './places.js' */
/** @import { Shown } from './results.js' */
/** @import { Mark } from './svg.js' */

const MAPS_A_PAGE = 5;
const MOST_SINGLE_MARKS = 200;
const PIXELS_A_BIN = 3;
const PLASMID_WIDTH = 560;
const GEL_WIDTH = 280;

/**
 * A fragment is marked by the cut before it, since the fragments together cover everything.
 * @param {Shown} shown
 * @param {Place[]} places Of one sequence, or of several that are overlaid.
 * @returns {Mark[]}
 */
function singleMarks({ result }, places) {
  const [label, enzyme, distance] = ['label', 'left_enzyme', 'distance'].map((name) =>
    columnOf(result, name),
  );
  return places
    .filter(({ row }) => enzyme(row) !== null)
    .map(({ row, start, end, strand }) => {
      const stretch = `${grouped(start)} to ${grouped(end)}`;
      if (enzyme(row)) {
        const title = `${enzyme(row)} cuts before ${grouped(start)}; the fragment is ${stretch}`;
        return { row, count: 1, start, end: start - 1, strand, label: String(enzyme(row)), title };
      }
      const errors = Number(distance(row));
      const title = [
        label(row),
        stretch,
        strand !== '.' && `${strand === '+' ? 'plus' : 'minus'} strand`,
        errors > 0 && counted(errors, 'difference'),
      ]
        .filter(Boolean)
        .join(', ');
      return { row, count: 1, start, end, strand, label: String(label(row) ?? ''), title };
    });
}

/**
 * @param {Place[]} places
 * @param {number} size Of a bin, in letters.
 * @param {number} length
 * @param {string} noun
 * @returns {Mark[]}
 */
function binnedMarks(places, size, length, noun) {
  const binOf = (/** @type {Place} */ { start }) => Math.floor((start - 1) / size);
  const bins = groupedBy(places, (place) => 2 * binOf(place) + Number(place.strand === '-'));
  return [...bins.values()].map((bin) => {
    const [{ row, strand }] = bin;
    const start = binOf(bin[0]) * size + 1;
    const end = Math.min(start + size - 1, length);
    const title = `${counted(bin.length, noun)} from ${grouped(start)} to ${grouped(end)}`;
    return { row, count: bin.length, start, end, strand, label: '', title };
  });
}

/**
 * Many rows are counted by where they start.
 * @param {Shown} shown
 * @param {Place[]} places
 * @param {number} length
 * @param {number} width
 * @returns {Mark[]} In the order of their starts.
 */
function marksOf(shown, places, length, width) {
  const size = Math.ceil((length * PIXELS_A_BIN) / width);
  const marks =
    places.length <= MOST_SINGLE_MARKS
      ? singleMarks(shown, places)
      : binnedMarks(places, size, length, shown.noun);
  return marks.sort((a, b) => a.start - b.start);
}

/**
 * The marks are one stop for the Tab key, and the arrow keys go from one to the next.
 * @param {SVGElement} picture
 * @param {string} fileName
 * @param {(row: number) => void} lead
 */
function figureOf(picture, fileName, lead, note = '') {
  const marks = /** @type {SVGElement[]} */ ([...picture.querySelectorAll('[data-row]')]);
  const pointed = make('span', '', note);
  const markAt = (/** @type {Event} */ { target }) =>
    marks.find((mark) => mark.contains(/** @type {Node} */ (target)));
  if (marks.length) marks[0].tabIndex = 0;
  for (const type of ['pointerover', 'focusin']) {
    picture.addEventListener(type, (event) => {
      pointed.textContent = markAt(event)?.firstChild?.textContent ?? note;
    });
  }
  picture.addEventListener(
    'click',
    (event) => markAt(event) && lead(Number(markAt(event)?.dataset.row)),
  );
  picture.addEventListener('keydown', (event) => {
    const mark = markAt(event);
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (mark && event.key === 'Enter') lead(Number(mark.dataset.row));
    if (!mark || !step) return;
    event.preventDefault();
    const next = marks[marks.indexOf(mark) + step] ?? mark;
    mark.tabIndex = -1;
    next.tabIndex = 0;
    next.focus();
  });
  const saving = button(
    'Download SVG',
    ({ detail }) =>
      detail <= 1 &&
      save(
        new Blob([new XMLSerializer().serializeToString(picture)], { type: 'image/svg+xml' }),
        fileName,
      ),
    'chip',
  );
  return make('figure', '', picture, make('figcaption', '', saving, pointed));
}

/**
 * A lane for each sequence, and in a PCR for each pair. All of a multiplex is in one tube.
 * @param {Shown} shown
 * @param {number} width
 * @param {(row: number) => void} lead
 */
function gelFigure({ result, stem, values }, width, lead) {
  const [id, label, size] = ['id', 'label', 'size'].map((name) => columnOf(result, name));
  const hasManyIds = result.rows.some((_, row) => id(row) !== id(0));
  const nameOf = (/** @type {number} */ row) =>
    values.multiplex || !label(row)
      ? String(id(row))
      : hasManyIds
        ? `${label(row)} · ${id(row)}`
        : String(label(row));
  const lanes = [...groupedBy(result.rows.keys(), nameOf)];
  const drawn = lanes.slice(0, lanesWithin(width)).map(([name, rows]) => ({
    name,
    bands: rows.map((row) => ({ row, size: Number(size(row)) })),
  }));
  const note =
    drawn.length < lanes.length
      ? `The first ${drawn.length} of ${grouped(lanes.length)} lanes`
      : '';
  return figureOf(gel(drawn), `${stem}.gel.svg`, lead, note);
}

/**
 * @param {Shown} shown
 * @param {Place[]} places Of one sequence.
 * @param {number} width
 * @param {(row: number) => void} lead
 */
function mapFigure(shown, places, width, lead) {
  const [{ sequence }] = places;
  const { id, description, length } = sequence;
  const title = `${id} ${description}`.trim();
  const number = shown.loaded.sequences.length > 1 ? `-${sequence.record}` : '';
  const name = `${shown.stem}.map${number}.svg`;
  const note = `${counted(length, 'letter')} · ${counted(places.length, shown.noun)}`;
  const marks = marksOf(shown, places, length, width);
  if (!sequence.isCircular && !shown.areCircles) {
    return figureOf(lineMap({ title, length }, marks, width), name, lead, note);
  }
  const features = shown.loaded.features.filter((feature) => feature.id === id);
  return figureOf(
    plasmidMap({ title, id, length }, marks, features, Math.min(width, PLASMID_WIDTH)),
    name,
    lead,
    `${description} · ${note}`.replace(/^ · /, ''),
  );
}

/**
 * @param {Shown} shown
 * @param {number} width Of the room for them.
 * @param {(row: number) => void} lead Goes to a row of the table.
 * @returns {HTMLElement[]}
 */
export function picturesOf(shown, width, lead) {
  const placed = shown.places?.filter((place) => place !== null) ?? [];
  const maps = [...groupedBy(placed, ({ sequence }) => sequence).values()];
  const parts = shown.asked && JOBS[shown.asked.job].hasGel ? [gelFigure(shown, width, lead)] : [];
  const gelWidth = Number(parts[0]?.querySelector('svg')?.getAttribute('width') ?? 0);
  const isBesideGel = gelWidth > 0 && gelWidth <= GEL_WIDTH && width >= GEL_WIDTH + PLASMID_WIDTH;
  const mapWidth = Math.floor(width - (isBesideGel ? GEL_WIDTH : 0));

  const page = make('div', '');
  const pager = new Pager(maps.length, MAPS_A_PAGE, 'sequences', (first, end) =>
    page.replaceChildren(
      ...maps.slice(first, end).map((places) => mapFigure(shown, places, mapWidth, lead)),
    ),
  );
  pager.turnTo(0);
  const column = make('div', 'maps', pager.element, page);
  if (maps.length > MAPS_A_PAGE) {
    const length = maps.reduce((most, [{ sequence }]) => Math.max(most, sequence.length), 0);
    const title = `All ${grouped(maps.length)} sequences with ${shown.noun}s, overlaid`;
    column.prepend(
      figureOf(
        lineMap({ title, length }, marksOf(shown, placed, length, mapWidth), mapWidth),
        `${shown.stem}.map.svg`,
        lead,
        counted(placed.length, shown.noun),
      ),
    );
  }
  return [...parts, column];
}
