// Counts hits along the sequences for the map, in memory that does not grow with the hits.
import { stretchesOf } from './places.js';

/** @import { HitMap, Track } from './messages.js' */
/** @import { Place } from './places.js' */
/** @import { Sequence } from './store.js' */

const MOST_BINS = 500;
const MOST_TRACKS = 1000;
const LONGEST_NAME = 200;

/**
 * @param {string} id
 * @param {number} length
 * @returns {Track}
 */
function emptyTrack(id, length) {
  const strand = () => ({ hits: 0, bins: new Int32Array(Math.min(length, MOST_BINS)) });
  return { id: id.slice(0, LONGEST_NAME), length, plus: strand(), minus: strand() };
}

/**
 * @param {Track} track
 * @param {Place} place
 */
function mark(track, place) {
  const strand = place.strand === '-' ? track.minus : track.plus;
  const { bins } = strand;
  strand.hits++;
  for (const [from, to] of stretchesOf(place)) {
    const last = Math.floor((to - 1) * bins.length / track.length);
    for (let bin = Math.floor(from * bins.length / track.length); bin <= last; bin++) bins[bin]++;
  }
}

export class Tally {
  /** @type {Map<Sequence, Track | null>} */
  tracks = new Map();
  unplaced = 0;

  /** @param {Sequence[]} sequences */
  constructor(sequences) {
    const longest = sequences.reduce((most, { length }) => Math.max(most, length), 0);
    this.pooled = emptyTrack('', longest);
  }

  /** @param {Place | null} place */
  add(place) {
    if (!place) {
      this.unplaced++;
      return;
    }
    const { sequence } = place;
    let track = this.tracks.get(sequence);
    if (track === undefined) {
      track = this.tracks.size < MOST_TRACKS ? emptyTrack(sequence.id, sequence.length) : null;
      this.tracks.set(sequence, track);
    }
    if (track) mark(track, place);
    mark(this.pooled, place);
  }

  /** @returns {HitMap} */
  finish() {
    const tracks = [...this.tracks.values()].filter((track) => track !== null);
    return { tracks, pooled: this.pooled, sequencesHit: this.tracks.size, unplaced: this.unplaced };
  }
}
