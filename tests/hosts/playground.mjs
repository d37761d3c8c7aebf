// Usage: node playground.mjs FOLDER COMMAND SCREENSHOTS [PART_OF_A_NAME]
// Uses a copy of the playground in Chromium and in Firefox.
// A test's name starts with its browser's.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { testsOfFaults } from './playground_faults.mjs';
import { testsOfJobs } from './playground_jobs.mjs';
import { Visitor, launch, serve } from './playground_visitor.mjs';

const [built, command, screenshots, only = ''] = process.argv.slice(2);
const scratch = fs.mkdtempSync(join(tmpdir(), 'pm-playground-'));
const [site, downloads] = ['site', 'downloads'].map((name) => join(scratch, name));

function write(name, contents) {
  fs.writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

/** The fields of each line that the command prints. */
function commandLines(...words) {
  const printed = execFileSync(command, words, { maxBuffer: 1 << 30, stdio: 'pipe' });
  return String(printed)
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
}

/** After every test: the page asked for its own files alone, and sent nothing along. */
function expectNothingLeft({ requests, complaints }) {
  deepEqual(complaints, []);
  ok(requests.length > 0);
  for (const request of requests.filter((each) => !/^(?:about|blob|data):/.test(each.url()))) {
    const [url] = request.url().split('#');
    ok(url.startsWith(server.address), url);
    ok(fs.existsSync(join(site, url.slice(server.address.length))), url);
    equal(request.method(), 'GET');
  }
}

fs.cpSync(built, site, { recursive: true });
for (const folder of [screenshots, downloads]) fs.mkdirSync(folder, { recursive: true });
const script = write('serve.mjs', fs.readFileSync('ext/playground/serve.mjs'));
const server = await serve(script, site);
let [passed, failed] = [0, 0];

async function testIn(program) {
  const tools = {
    program,
    write,
    commandLines,
    sample: (name) => resolve('sql/data', name),
    serveAnother: () => serve(script, site),
    photograph: ({ page }, name) =>
      page.screenshot({ path: join(screenshots, `${program}-${name}.png`), fullPage: true }),
  };
  const tests = Object.entries({ ...testsOfJobs(tools), ...testsOfFaults(tools) }).filter(
    ([name]) => `${program}: ${name}`.includes(only),
  );
  const browser = tests.length > 0 && (await launch(program, downloads));
  try {
    for (const [name, test] of tests) {
      const visitor = await Visitor.arrive(browser, server.address, downloads);
      try {
        await test(visitor);
        expectNothingLeft(visitor);
        passed++;
      } catch (error) {
        console.log(
          `FAILED ${program}: ${name}\n${error.stack.slice(0, 1200)}`,
          visitor.complaints,
        );
        failed++;
      }
      await visitor.page.close();
    }
  } finally {
    if (browser) await browser.close();
  }
}

try {
  for (const program of ['chromium', 'firefox-esr']) await testIn(program);
} finally {
  server.stop();
  fs.rmSync(scratch, { recursive: true });
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
