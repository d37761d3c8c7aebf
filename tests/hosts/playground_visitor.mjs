// Serves the playground, opens it in Chromium or Firefox, and does there what a visitor does.
/* global DataTransfer, DragEvent, document, innerHeight, innerWidth */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { requireTool } from '../javascript/tools.mjs';

const PATIENCE_MS = 60_000;

export async function serve(script, folder) {
  const server = spawn(process.execPath, [script, folder, '0'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await once(server.stdout, 'data');
  return { address: String(greeting).match(/http:\S+/)[0], stop: () => server.kill() };
}

/** `program` is chromium or firefox-esr. Neither may call home. */
export function launch(program, downloads) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
  if (!executablePath) throw new Error(`There is no ${program} on the PATH.`);
  const settings =
    program === 'chromium'
      ? {
          args: [
            '--disable-gpu',
            '--disable-quic',
            '--disable-background-networking',
            '--disable-component-update',
            ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
          ],
          downloadBehavior: { policy: 'allow', downloadPath: downloads },
        }
      : {
          browser: 'firefox',
          extraPrefsFirefox: {
            'browser.download.alwaysOpenPanel': false,
            'browser.download.dir': downloads,
            'browser.download.folderList': 2,
            'network.dns.disabled': true,
          },
        };
  return requireTool('puppeteer-core').launch({ executablePath, ...settings });
}

export async function until(what, condition) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(25)) {
    const answer = await condition();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${what}`);
}

export class Visitor {
  requests = [];
  /** Uncaught errors, dialogs, and whatever the browser logs as an error. */
  complaints = [];

  static async arrive(browser, address, downloads) {
    const visitor = Object.assign(new Visitor(), { address, downloads });
    const page = (visitor.page = await browser.newPage());
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('request', (request) => visitor.requests.push(request));
    page.on('pageerror', (error) => visitor.complaints.push(error.message));
    page.on('console', (line) => line.type() === 'error' && visitor.complaints.push(line.text()));
    page.on('dialog', (dialog) => {
      visitor.complaints.push(`dialog: ${dialog.message()}`);
      dialog.dismiss();
    });
    await visitor.resize(1280);
    await visitor.open('');
    return visitor;
  }

  resize(width) {
    return this.page.setViewport({ width, height: width < 500 ? 740 : 900 });
  }

  /** Loads the page anew, as a link from elsewhere does. */
  async open(fragment) {
    await this.page.goto('about:blank');
    await this.page.goto(this.address + fragment);
    return this.outcome();
  }

  async reload() {
    await this.page.reload();
    return this.outcome();
  }

  // ---- Looking ----

  texts(selector) {
    return this.page.$$eval(selector, (all) => all.map((each) => each.textContent));
  }

  async text(selector) {
    return (await this.texts(selector))[0];
  }

  value(selector) {
    return this.page.$eval(selector, (box) => (box.type === 'checkbox' ? box.checked : box.value));
  }

  isShown(selector) {
    return this.page.$eval(selector, (element) => element.checkVisibility());
  }

  /** Whether it is in the window from side to side, and with `isScrolledTo` from top to bottom. */
  isInView(selector, isScrolledTo = true) {
    return this.page.$eval(
      selector,
      (element, isScrolledTo) => {
        const { left, right, top, bottom } = element.getBoundingClientRect();
        const edge = element.closest('.frame')?.getBoundingClientRect().right ?? innerWidth;
        return (
          left >= 0 &&
          right <= edge &&
          right > left &&
          (!isScrolledTo || (top >= -1 && bottom <= innerHeight + 1))
        );
      },
      isScrolledTo,
    );
  }

  /** Waits until the work at hand is over, and gives the result's first line. */
  async outcome() {
    const read = () =>
      this.page.evaluate(
        () =>
          document.getElementById('working')?.hidden &&
          [...document.getElementById('status').childNodes]
            .filter((node) => !node.classList?.contains('small'))
            .map((node) => node.textContent)
            .join(''),
      );
    // Reading the sequences and searching them are two pieces of work.
    return until('an outcome', async () => {
      const line = await read();
      await pause(40);
      return line === (await read()) && line;
    });
  }

  /** The cells of the table's present page, without the descriptions. */
  rows() {
    return this.page.$$eval('tbody tr', (rows) =>
      rows.map((row) =>
        [...row.cells].map((cell) => (cell.querySelector('.text')?.firstChild ?? cell).textContent),
      ),
    );
  }

  // ---- Doing ----

  async click(selector, options) {
    const target = await this.page.waitForSelector(selector, { visible: true });
    await target.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    await target.click(options);
  }

  async press(selector) {
    await this.click(selector);
    return this.outcome();
  }

  async keys(...chords) {
    for (const chord of chords) {
      const [key, ...held] = chord.split('+').reverse();
      for (const each of held) await this.page.keyboard.down(each);
      await this.page.keyboard.press(key);
      for (const each of held) await this.page.keyboard.up(each);
    }
  }

  /** Replaces a box's text as pasting does. */
  fill(selector, text) {
    return this.page.$eval(
      selector,
      (box, text) => {
        box.focus();
        box.select();
        document.execCommand(text ? 'insertText' : 'delete', false, text);
      },
      String(text),
    );
  }

  /** Fills the form by its parameters' names, where true is a tick. */
  async set(fields) {
    for (const [name, value] of Object.entries(fields)) {
      if (name === 'job') await this.click(`input[name=job][value=${value}]`);
      else if (value === true) await this.click(`#field-${name}`);
      else await this.fill(`#field-${name}`, value);
    }
  }

  async search(fields = {}) {
    await this.set(fields);
    return this.press('#submit');
  }

  async example(job, title) {
    await this.set({ job });
    return this.press(`#examples a::-p-text("${title}")`);
  }

  async run(sql) {
    await this.fill('#sql', sql);
    return this.press('#run');
  }

  async choose(path, input = '#file') {
    await (await this.page.$(input)).uploadFile(path);
    return this.outcome();
  }

  /** A drag from outside cannot be made in both browsers, so this sends its last event. */
  async drop(...paths) {
    const input = await this.page.evaluateHandle(() =>
      document.body.appendChild(
        Object.assign(document.createElement('input'), {
          type: 'file',
          multiple: true,
          hidden: true,
        }),
      ),
    );
    await input.uploadFile(...paths);
    await input.evaluate((input) => {
      const dataTransfer = new DataTransfer();
      for (const file of input.files) dataTransfer.items.add(file);
      document.body.dispatchEvent(
        new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
      );
      input.remove();
    });
    return this.outcome();
  }

  /** Does something, and gives the text of each file that it saves, by its name. */
  async saved(count, act) {
    const names = () => readdirSync(this.downloads).sort();
    for (const name of names()) rmSync(join(this.downloads, name));
    await act();
    await until(
      `${count} downloads`,
      () =>
        names().length >= count &&
        names().every(
          (name) =>
            !/^\.|\.(?:part|crdownload)$/.test(name) &&
            statSync(join(this.downloads, name), { throwIfNoEntry: false })?.size,
        ),
    );
    await pause(200); // for any that should not come
    return Object.fromEntries(
      names().map((name) => [name, readFileSync(join(this.downloads, name), 'utf8')]),
    );
  }

  /** The fields of each line. */
  async download(format) {
    const [text] = Object.values(await this.saved(1, () => this.click(`#download-${format}`)));
    return text
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'));
  }
}
