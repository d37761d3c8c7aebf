// The worker: answers the page's requests one at a time.
import { contentsOf, fastaOf } from './file.js';
import { run, runOwn } from './run.js';
import { Session } from './session.js';
import { Refusal } from './statements.js';

/** @import { Reply, Request } from './messages.js' */

const UNREADABLE =
  'The browser cannot read the file. It may be a folder, or may have changed or ' +
  'moved since it was chosen; choose it again.';

const starting = Session.start();

/**
 * @param {Session} session
 * @param {Request} request
 */
function answerTo(session, request) {
  session.use(request.file);
  switch (request.task) {
    case 'open':
      return contentsOf(session);
    case 'own':
      return runOwn(session, request.sql, request.values);
    case 'fasta':
      return fastaOf(session, request.regions);
    case 'job': {
      const result = run(session, request.sql, request.values);
      const { listing } = request;
      const rows = listing ? session.rows(listing.statement, { contents: listing.contents }) : [];
      return { ...result, labels: Array.from(rows, (row) => row.text(0)) };
    }
  }
}

/**
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function replyTo(request) {
  let session;
  try {
    session = await starting;
    return { answer: answerTo(session, request) };
  } catch (error) {
    if (session && error instanceof Refusal) {
      return { error: session.withoutPath(error.message), offset: error.offset, crashed: false };
    }
    // Anything else has cut SQLite short, and its state cannot be trusted.
    return { error: error instanceof DOMException ? UNREADABLE : String(error), crashed: true };
  }
}

addEventListener('message', async (event) => postMessage(await replyTo(event.data)));
