// Usage: node serve.mjs FOLDER PORT
// Serves the files of one folder to this machine alone. Port 0 takes any that is free.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const LOOPBACK = '127.0.0.1';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const [folder, port] = process.argv.slice(2);
if (!folder || !/^\d+$/.test(port ?? '') || Number(port) > 65535) {
  console.error('Usage: node serve.mjs FOLDER PORT, with a port from 0 to 65535');
  process.exit(2);
}

/**
 * A request is looked up among these, so no path is ever made from one.
 * @param {string} path
 * @param {string} url
 * @returns {[string, string][]} The address and the path of each file below `path`.
 */
function listFiles(path, url) {
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    /** @type {[string, string]} */
    const file = [`${url}/${entry.name}`, join(path, entry.name)];
    return entry.isDirectory() ? listFiles(file[1], file[0]) : entry.isFile() ? [file] : [];
  });
}

const files = new Map(listFiles(folder, '')).set('/', join(folder, 'index.html'));

// The page's own policy does not bind its worker; only a header does.
const page = await readFile(join(folder, 'index.html'), 'utf8');
const policy = page.match(/"Content-Security-Policy"\s+content="([^"]+)"/)?.[1];
if (!policy) throw new Error(`${folder}/index.html has no Content-Security-Policy`);

const server = createServer(async (request, response) => {
  const path = files.get(request.url?.split('?')[0] ?? '');
  const contents = path && await readFile(path).catch(() => null);
  response.writeHead(contents ? 200 : 404, {
    'Content-Type': (contents && TYPES[extname(path)]) || 'text/plain; charset=utf-8',
    'Content-Security-Policy': policy.replace(/\s+/g, ' '),
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-cache',
  });
  response.end(contents || 'Not found\n');
});

server.on('error', (error) => {
  console.error(`Cannot serve on port ${port} (${error.message}); choose another with PORT=`);
  process.exit(1);
});

server.listen(Number(port), LOOPBACK, () => {
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Open http://${LOOPBACK}:${address.port}/ in a browser. Ctrl-C stops the server.`);
});
