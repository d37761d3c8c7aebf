// The worker: holds one file, and answers the page's requests one at a time.
import sqlite3InitModule from '../sqlite3.mjs';
import { download } from './download.js';
import { run } from './run.js';
import { Refusal } from './statements.js';
import { Store } from './store.js';

/** @import { Reply, Request } from './messages.js' */

const UNREADABLE = 'The browser cannot read the file. It may be a folder, or may have changed or ' +
                   'moved since it was chosen; choose it again.';

const starting = sqlite3InitModule().then((sqlite) => new Store(sqlite));

/**
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function replyTo(request) {
  try {
    const store = await starting;
    switch (request.job) {
      case 'open': return { answer: store.open(request.file) };
      case 'run': return { answer: run(store, request.sql) };
      case 'download': return { answer: download(store, request.sql, request.format) };
    }
  } catch (error) {
    if (error instanceof Refusal) {
      return { error: error.message.replace(/^pm_matches: /, ''), crashed: false };
    }
    // Anything else has cut SQLite short, and its state cannot be trusted.
    return { error: error instanceof DOMException ? UNREADABLE : String(error), crashed: true };
  }
}

addEventListener('message', async (event) => postMessage(await replyTo(event.data)));
