import { findProgram } from './needs.js';

export const browserPath = findProgram('chromium', 'chromium-browser', 'google-chrome');

/** The installed Chromium, unable to resolve any host. */
export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: browserPath,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND'],
  });
}
