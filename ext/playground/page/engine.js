// The page's side of the worker. A worker cannot hear while it searches, so stopping ends it, and
// the next job starts another and gives it the file again.

/** @import { Answers, Progress, Reply, Request } from '../worker/messages.js' */

export class Stopped extends Error {}

export class Engine {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {File | null} */
  #file = null;
  /** @type {((error: Error) => void) | null} Fails the job at hand. */
  #fail = null;
  #onProgress;

  /** @param {(progress: Progress) => void} onProgress */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /** @param {File} file */
  async open(file) {
    this.#end(new Stopped());
    this.#file = file;
    const worker = new Worker(new URL('../worker/main.js', import.meta.url), { type: 'module' });
    this.#worker = worker;
    try {
      return await this.#send(worker, { job: 'open', file });
    } catch (error) {
      if (this.#worker === worker) this.#end(new Stopped());
      throw error;
    }
  }

  /**
   * @template {Exclude<Request, {job: 'open'}>} R
   * @param {R} request
   * @returns {Promise<Answers[R['job']]>}
   */
  async ask(request) {
    if (!this.#worker && this.#file) await this.open(this.#file);
    if (!this.#worker) throw new Stopped();
    return this.#send(this.#worker, request);
  }

  stop() {
    if (this.#fail) this.#end(new Stopped());
  }

  /** @param {Error} cause */
  #end(cause) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#fail?.(cause);
    this.#fail = null;
  }

  /**
   * @template {Request} R
   * @param {Worker} worker
   * @param {R} request
   * @returns {Promise<Answers[R['job']]>}
   */
  #send(worker, request) {
    return new Promise((resolve, reject) => {
      this.#fail = reject;
      worker.onerror = () => {
        if (worker !== this.#worker) return;
        this.#end(new Error('The search engine did not start. Is the server still running?'));
      };
      worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) => {
        if (worker !== this.#worker) return;
        if ('progress' in data) return this.#onProgress(data.progress);
        if ('error' in data && data.crashed) return this.#end(new Error(data.error));
        this.#fail = null;
        if ('error' in data) reject(new Error(data.error));
        else resolve(/** @type {Answers[R['job']]} */ (data.answer));
      };
      worker.postMessage(request);
    });
  }
}
