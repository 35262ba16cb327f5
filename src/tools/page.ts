import { z } from 'zod';
import { interpolate } from '../demo/interpolate.js';
import { targetSchema } from '../demo/target.js';
import { parseOrRefuse } from '../support/validate.js';
import { target } from './arguments.js';
import { defineEditorTool, type Tool } from './tool.js';

const snapshot = defineEditorTool({
  name: 'browser_snapshot',
  title: 'Read the page',
  description:
    'The page as an outline, with a ref for each element and its demo id if it has one. A large page is cut short: narrow it with target or find. Steps already answer with what changed.',
  effect: 'looks',
  input: z.strictObject({
    target: target.optional(),
    find: z.string().optional().describe('only what contains this text'),
  }),
  async run(args, editor) {
    const within = parseOrRefuse(z.object({ target: targetSchema.optional() }), args).target;
    const { stage, values } = await editor.current();
    return stage.snapshot({ target: interpolate(within, values), find: args.find });
  },
});

const screenshot = defineEditorTool({
  name: 'browser_screenshot',
  title: 'See the page',
  description:
    'A picture of the page with subtitle, ring and cursor. A film frames and styles these anew.',
  effect: 'looks',
  input: z.strictObject({}),
  async run(_args, editor) {
    const { stage } = await editor.current();
    const image = { data: await stage.screenshot(), mimeType: 'image/png' };
    return { text: editor.runtime.secrets.mask(stage.page.url()), image };
  },
});

export const pageTools: Tool[] = [snapshot, screenshot];
