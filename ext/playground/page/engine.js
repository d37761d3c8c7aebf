// The page's side of the worker. Requests wait their turn. A worker cannot hear while it searches,
// so stopping ends it, and the next request starts another.

/** @import { Answers, Progress, Reply, Request } from '../worker/messages.js' */

export class Stopped extends Error {}

export class Failure extends Error {
  /**
   * @param {string} message
   * @param {number} [offset] The place of the fault in the SQL.
   */
  constructor(message, offset) {
    super(message);
    this.offset = offset;
  }
}

/**
 * @typedef {object} Turn
 * @property {Request} request
 * @property {(answer: any) => void} resolve
 * @property {(error: Error) => void} reject
 */

export class Engine {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Turn[]} The first is the one at hand. */
  #turns = [];
  #onProgress;
  #onLoss;

  /**
   * @param {(progress: Progress) => void} onProgress
   * @param {() => void} onLoss Called when the worker is ended, and its database with it.
   */
  constructor(onProgress, onLoss = () => {}) {
    this.#onProgress = onProgress;
    this.#onLoss = onLoss;
  }

  /**
   * @template {Request} R
   * @param {R} request
   * @returns {Promise<Answers[R['task']]>}
   */
  ask(request) {
    return new Promise((resolve, reject) => {
      if (this.#turns.push({ request, resolve, reject }) === 1) this.#sendNext();
    });
  }

  /** Drops all requests. */
  stop() {
    if (this.#turns.length > 0) this.#endWorker();
    for (const { reject } of this.#turns.splice(0)) reject(new Stopped());
  }

  #endWorker() {
    this.#worker?.terminate();
    this.#worker = null;
    this.#onLoss();
  }

  #sendNext() {
    if (this.#turns.length === 0) return;
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage(this.#turns[0].request);
  }

  #startWorker() {
    const worker = new Worker(new URL('../worker/main.js', import.meta.url), { type: 'module' });
    const error = 'The search engine did not start. Is the server still running?';
    worker.onerror = () => worker === this.#worker && this.#take({ error, crashed: true });
    worker.onmessage = ({ data }) => worker === this.#worker && this.#take(data);
    return worker;
  }

  /** @param {Reply} reply */
  #take(reply) {
    if ('progress' in reply) return this.#onProgress(reply.progress);
    const turn = this.#turns.shift();
    if ('answer' in reply) turn?.resolve(reply.answer);
    else turn?.reject(new Failure(reply.error, reply.offset));
    if ('error' in reply && reply.crashed) this.#endWorker();
    this.#sendNext();
  }
}
