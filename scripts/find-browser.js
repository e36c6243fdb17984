import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];

/** The Chromium that tests drive: the one in IMPINGE_BROWSER, else one on PATH, else Playwright's. Undefined if none. */
export async function findBrowser(env = process.env) {
  if (env.IMPINGE_BROWSER) {
    if (existsSync(env.IMPINGE_BROWSER)) return env.IMPINGE_BROWSER;
    throw new Error(`IMPINGE_BROWSER must be the path of a Chromium, but there is no file ${env.IMPINGE_BROWSER}.`);
  }
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  const { chromium } = await import('playwright-core');
  return [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}
