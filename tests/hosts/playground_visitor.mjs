// Serves the playground, opens it in Chromium, and does there what a visitor does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { requireTool } from '../javascript/tools.mjs';

const PATIENCE_MS = 120_000;

export async function serve(script, folder) {
  const server = spawn(process.execPath, [script, folder, '0'],
                       { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  const [greeting] = await once(server.stdout, 'data');
  return { address: String(greeting).match(/http:\S+/)[0], stop: () => server.kill() };
}

export function launchChromium() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium')).find(existsSync);
  if (!executablePath) throw new Error('There is no chromium on the PATH.');
  return requireTool('playwright-core').chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
}

export class Visitor {
  requests = [];
  /** Uncaught errors, dialogs, and whatever the browser logs as an error. */
  complaints = [];

  static async arrive(browser, address) {
    const visitor = new Visitor();
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 } });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on('request', (request) => visitor.requests.push(request));
    const page = visitor.page = await context.newPage();
    page.on('pageerror', (error) => visitor.complaints.push(error.message));
    page.on('console', (line) => line.type() === 'error' && visitor.complaints.push(line.text()));
    page.on('dialog', (dialog) => {
      visitor.complaints.push(`dialog: ${dialog.message()}`);
      dialog.dismiss();
    });
    await page.goto(address);
    return visitor;
  }

  leave() {
    return this.page.context().close();
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  text(selector) {
    return this.page.locator(selector).textContent();
  }

  /** Waits until the job at hand is over, and gives the status line. */
  async outcome() {
    await this.page.locator('#working').waitFor({ state: 'hidden' });
    return this.text('#status');
  }

  async press(name) {
    await this.button(name).click();
    return this.outcome();
  }

  /** Drags files from the disk onto the page, as the system would. */
  async startDrop(...files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    await this.page.evaluate(() => {
      globalThis.dropped = new Promise((resolve) =>
        globalThis.addEventListener('drop', () => resolve(), { once: true }));
    });
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
    }
    await this.page.evaluate(() => globalThis.dropped);
    await session.detach();
  }

  async drop(...files) {
    await this.startDrop(...files);
    return this.outcome();
  }

  async fill(pattern, { alphabet, allowance = 0, errors } = {}) {
    await this.page.getByLabel('Pattern', { exact: true }).fill(pattern);
    if (alphabet) await this.page.getByLabel('Alphabet').selectOption(alphabet);
    await this.page.getByLabel('Allow up to').fill(String(allowance));
    if (errors) await this.page.getByLabel('Kind of difference').selectOption(errors);
  }

  async search(pattern, choices) {
    await this.fill(pattern, choices);
    return this.press('Search');
  }

  get editor() {
    return this.page.getByLabel('The SQL that ran');
  }

  async run(sql) {
    await this.editor.fill(sql);
    return this.press('Run this SQL');
  }

  /** The cells of the table's present page. */
  rows() {
    return this.page.locator('tbody tr').evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  /** The first bins of the map's bars on one strand, as shares of the line's length. */
  bars(side, figure = 0) {
    return this.page.locator('figure').nth(figure).locator(`path.${side}`).evaluate((path) =>
      [...path.getAttribute('d').matchAll(/M(\d+)/g)].map(([, bin]) =>
        bin / path.ownerSVGElement.viewBox.baseVal.width));
  }

  /** The fields of each line. */
  async download(format) {
    const [download] = await Promise.all([this.page.waitForEvent('download'),
                                          this.press(`Download ${format}`)]);
    const lines = readFileSync(await download.path(), 'utf8').split('\n').slice(0, -1);
    return lines.map((line) => line.split('\t'));
  }

  /** Collects each value that the progress bar shows from now on. */
  async watchProgress() {
    const seen = await this.page.locator('#progress').evaluateHandle((bar) => {
      const values = [];
      new globalThis.MutationObserver(() => values.push(bar.position))
        .observe(bar, { attributes: true });
      return values;
    });
    return async () => [...new Set(await seen.jsonValue())].filter((share) => share > 0);
  }
}
