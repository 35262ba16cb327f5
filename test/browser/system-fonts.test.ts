import path from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { fontsDrawn } from '../../src/browser/system-fonts.js';
import { makeProject, removeProjects } from '../support/cli.js';

afterAll(removeProjects);

const EMOJI = '"Apple Color Emoji", "Segoe UI Emoji", "Noto Color Emoji"';
const STACKS = {
  [`ui-sans-serif, system-ui, sans-serif, ${EMOJI}`]: 'Inter',
  [`-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, ${EMOJI}`]: 'Inter',
  'system-ui': 'Inter',
  [`"No Such Grotesk", sans-serif, ${EMOJI}`]: 'Arimo',
  [`Helvetica, Arial, ${EMOJI}`]: 'Arimo',
  [`Georgia, serif, ${EMOJI}`]: 'Tinos',
  '"Noto Sans", sans-serif': 'Noto Sans',
};

it.runIf(process.platform === 'linux')(
  'draws system stacks in good fonts on a machine that has only fallback and emoji fonts',
  async () => {
    const folder = makeProject({
      'bare & plain.conf': `<fontconfig><include>fonts.conf</include><selectfont>
        <rejectfont><glob>/usr/share/*.*</glob></rejectfont>
        <acceptfont><glob>*/DejaVu*</glob><glob>*/NotoColorEmoji*</glob><glob>*/NotoSans-*</glob></acceptfont>
      </selectfont></fontconfig>`,
    });
    vi.stubEnv('FONTCONFIG_FILE', path.join(folder, 'bare & plain.conf'));
    const browser = await launchBrowser(undefined, { headless: true });
    try {
      expect(await fontsDrawn(browser, Object.keys(STACKS))).toEqual(
        Object.values(STACKS).map((font) => [font]),
      );
    } finally {
      await browser.close();
    }
  },
);
