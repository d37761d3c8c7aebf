// Tells the page how far a job has come, a few times a second.

const PAUSE_MS = 80;

export class Reporter {
  share = 0;
  rows = 0;
  lastReport = 0;

  /** @param {number} share How much of the file lies behind. */
  reach(share) {
    this.share = share;
    const now = Date.now();
    if (now - this.lastReport < PAUSE_MS) return;
    this.lastReport = now;
    postMessage({ progress: { share, rows: this.rows } });
  }

  /** @param {number} [share] If the row tells. */
  countRow(share = this.share) {
    this.rows++;
    this.reach(Math.max(share, this.share));
  }
}
