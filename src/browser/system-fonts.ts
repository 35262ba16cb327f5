import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser } from 'playwright';

/** The fonts that come with Showrunner, and the names that each stands in for. */
const STAND_INS = [
  {
    font: 'Inter',
    // "sans" is what Chromium asks for to learn the font of `system-ui`.
    always: ['system-ui', 'sans', 'ui-sans-serif', '-apple-system', 'BlinkMacSystemFont'],
    unlessInstalled: [],
  },
  // These two have the metrics of what they replace, so lines break where they do for users.
  { font: 'Arimo', always: ['sans-serif', 'Helvetica Neue'], unlessInstalled: ['Arial'] },
  { font: 'Tinos', always: ['serif', 'ui-serif'], unlessInstalled: ['Times New Roman'] },
];

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function fontconfig(machineConfig: string): string {
  const { resolve } = createRequire(import.meta.url);
  const rules = STAND_INS.flatMap(({ font, always, unlessInstalled }) => {
    const folder = path.dirname(resolve(`@expo-google-fonts/${font.toLowerCase()}/package.json`));
    const rule = (name: string, mode: string): string =>
      `<match><test name="family" qual="first"><string>${name}</string></test>` +
      `<edit name="family" mode="${mode}" binding="strong"><string>${font}</string></edit></match>`;
    return [
      `<dir>${escaped(folder)}</dir>`,
      ...always.map((name) => rule(name, 'prepend')),
      ...unlessInstalled.map((name) => rule(name, 'append')),
    ];
  });
  const machine = `<include ignore_missing="yes">${escaped(machineConfig)}</include>`;
  const cache = '<cachedir prefix="xdg">fontconfig</cachedir>';
  return ['<fontconfig>', ...rules, machine, cache, '</fontconfig>'].join('\n');
}

let configFile: string | undefined;

/**
 * The environment in which a browser has good fonts for an app's system stack. On a bare Linux such
 * a stack falls through to DejaVu, or to an emoji font, which has digits and spaces of its own.
 * The fonts are added through fontconfig, so that no page can tell, and nothing is installed.
 */
export function envWithFonts(): NodeJS.ProcessEnv {
  const { env, platform } = process;
  if (platform !== 'linux') return env;
  if (!configFile) {
    const folder = mkdtempSync(path.join(tmpdir(), 'showrunner-fonts-'));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    configFile = path.join(folder, 'showrunner.conf');
    writeFileSync(configFile, fontconfig(env.FONTCONFIG_FILE || 'fonts.conf'));
  }
  return { ...env, FONTCONFIG_FILE: configFile };
}

/** The families in which the browser really draws some letters, digits and spaces, for each stack. */
export async function fontsDrawn(browser: Browser, stacks: string[]): Promise<string[][]> {
  const page = await browser.newPage();
  try {
    await page.evaluate((families) => {
      for (const fontFamily of families) {
        const line = document.body.appendChild(document.createElement('p'));
        line.textContent = 'Order 1042';
        line.style.fontFamily = fontFamily;
      }
      document.body.getBoundingClientRect();
    }, stacks);
    const session = await page.context().newCDPSession(page);
    const { root } = await session.send('DOM.getDocument');
    await session.send('CSS.enable');
    const lines = await session.send('DOM.querySelectorAll', {
      nodeId: root.nodeId,
      selector: 'p',
    });
    return await Promise.all(
      lines.nodeIds.map(async (nodeId) => {
        const { fonts } = await session.send('CSS.getPlatformFontsForNode', { nodeId });
        return fonts.map(({ familyName }) => familyName);
      }),
    );
  } finally {
    await page.close();
  }
}
