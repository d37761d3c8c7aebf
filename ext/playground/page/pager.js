// Shows a long list a page at a time.
import { button, grouped, make } from './dom.js';

export class Pager {
  page = 0;

  /**
   * @param {number} count
   * @param {number} pageSize
   * @param {string} noun What the items are, in the plural.
   * @param {(first: number, end: number) => void} show
   */
  constructor(count, pageSize, noun, show) {
    this.count = count;
    this.pageSize = pageSize;
    this.noun = noun;
    this.show = show;
    this.pages = Math.ceil(count / pageSize);
    this.place = Object.assign(make('span', ''), { ariaLive: 'polite' });
    this.back = button('Previous', () => this.turnTo(this.page - 1));
    this.onward = button('Next', () => this.turnTo(this.page + 1));
    this.number = Object.assign(make('input', ''), { type: 'number', min: 1, max: this.pages });
    this.number.addEventListener('change', () =>
      this.turnTo(Math.round(this.number.valueAsNumber) - 1),
    );
    this.element = make(
      'nav',
      'pager',
      this.place,
      this.back,
      make('label', '', 'Page ', this.number),
      this.onward,
    );
    this.element.ariaLabel = `Pages of ${noun}`;
    this.element.hidden = this.pages <= 1;
  }

  /** @param {number} page From 0. */
  turnTo(page) {
    this.page = Math.max(0, Math.min(page || 0, this.pages - 1));
    const first = this.page * this.pageSize;
    const end = Math.min(first + this.pageSize, this.count);
    const range = `${grouped(first + 1)} to ${grouped(end)}`;
    this.place.textContent = `${range} of ${grouped(this.count)} ${this.noun}`;
    this.number.valueAsNumber = this.page + 1;
    // Not `disabled`, which would take the keyboard's focus away.
    this.back.ariaDisabled = String(first === 0);
    this.onward.ariaDisabled = String(end === this.count);
    this.show(first, end);
  }
}
