import { z } from 'zod';
import { HEADER_KEYS } from '../demo/header.js';
import { shownPath } from '../support/paths.js';
import { counted } from '../support/wording.js';
import { headerKeys, parseSteps, steps } from './arguments.js';
import { checkAsJob } from './replay.js';
import { defineEditorTool, defineTool, lines, type Tool } from './tool.js';

const keptData = (hasDatabase: boolean): string =>
  `The app keeps what each run stores${hasDatabase ? ', unless a seed deletes it' : ', and there is no database to seed'}. For the demo to run again, put \${demo.run_id} (five new digits each run) in what must be unique, or delete its records in the setup.`;

const start = defineEditorTool({
  name: 'demo_start',
  title: 'Start a draft',
  description:
    'Opens a draft, in place of the one before: runs its seed and setup, opens its first page, and answers with a snapshot. With from, reopens a saved demo at its last step.',
  effect: 'acts',
  input: z.strictObject({
    start_at: z.string().optional().describe('a path (default /), or a URL'),
    title: z.string().optional(),
    seed: z.string().optional().describe('a saved seed or a script; default: what seed_run ran'),
    now: z.string().optional().describe('ISO time'),
    setup: steps.optional().describe('off-camera steps before start_at'),
    viewport: z.string().optional().describe('default 1280x720'),
    device: z.string().optional().describe('such as iPhone 15'),
    color_scheme: z.enum(['light', 'dark']).optional(),
    locale: z.string().optional(),
    timezone: z.string().optional(),
    geolocation: z.array(z.number()).optional().describe('[lat, lon]'),
    permissions: z.array(z.string()).optional(),
    set: headerKeys.optional().describe('as in demo_edit'),
    from: z.string().optional(),
  }),
  async run({ from, setup, set, ...keys }, editor, { director }) {
    const call = { from, keys: { ...set, ...keys }, setup: setup && parseSteps(setup, 'setup') };
    const { stage } = await director.startDraft(editor, call);
    const { startsClean, database } = editor.runtime.project;
    const { demo, seed } = editor.requireDraft();
    const cast = Object.keys(seed?.cast ?? {});
    return lines(
      from === undefined ? 'Draft started.' : `Draft reopened.\n${director.numberedSteps(demo)}`,
      seed &&
        `Seed: ${seed.name ?? 'inline'}. Cast: ${cast.slice(0, 30).join(', ') || 'none'}${cast.length > 30 ? ', …' : '.'}`,
      !startsClean && !seed && from === undefined && keptData(database !== undefined),
      await stage.snapshot({}),
    );
  },
});

const edit = defineEditorTool({
  name: 'demo_edit',
  title: 'Edit the draft',
  description:
    'Undoes the last steps, removes and inserts steps at a number from demo_list, and sets header keys. Replays the draft if the page depends on the change.',
  effect: 'acts',
  input: z.strictObject({
    undo: z.int().min(1).optional().describe('a count'),
    at: z.int().min(1).optional().describe('a step number'),
    remove: z.int().min(0).optional().describe('a count'),
    insert: steps.optional().describe('as in browser_steps'),
    off_camera: z.boolean().optional().describe('edit the setup'),
    set: headerKeys
      .optional()
      .describe(`header keys; null removes one: ${Object.keys(HEADER_KEYS).join(', ')}`),
  }),
  async run({ insert, off_camera, ...rest }, editor, { director }) {
    const { replayed } = await director.editDraft(editor, {
      ...rest,
      insert: insert && parseSteps(insert, 'insert'),
      section: off_camera ? 'setup' : 'steps',
    });
    return lines(
      replayed ? 'Edited. Earlier refs are void.' : 'Edited; nothing needed a replay.',
      director.numberedSteps(editor.requireDraft().demo),
      replayed && (await (await editor.current()).stage.snapshot({})),
    );
  },
});

const save = defineTool({
  name: 'demo_save',
  title: 'Save the draft',
  description:
    'Writes the draft to demos/NAME.yaml, with its lock file and an inline seed. With a sandbox or app.reset, checks it from clean data.',
  effect: 'writes',
  input: z.strictObject({ name: z.string(), overwrite: z.boolean().optional() }),
  async run({ name, overwrite }, call) {
    const { entry, saved, project } = await call.session.direct(async (editor) => {
      const entry = await call.director.saveDraft(editor, name, overwrite);
      const { project } = editor.runtime;
      const { demo } = editor.requireDraft();
      const seconds = Math.round(call.director.videoLength(project.config, demo) / 1000);
      const saved = `Saved ${shownPath(project.dir, entry.file)}: ${counted(demo.steps.length, 'step')}, about ${seconds} s.`;
      return { entry, saved, project };
    }, call);
    if (!project.startsClean) {
      return `${saved} It has not been replayed, since without a sandbox or app.reset that writes to the app's data again. To check it: demo_play with check.`;
    }
    const { text } = await checkAsJob(entry, { update: true }, call);
    return lines(
      saved,
      `Replay from clean data: ${text}`,
      `${project.sandbox ? 'The sandbox ends with that replay and puts the data back. ' : ''}A further step first replays the draft.`,
    );
  },
});

const list = defineEditorTool({
  name: 'demo_list',
  title: 'List demos',
  description:
    'The saved demos and the draft. With name: that demo (or "draft"), with numbered steps.',
  effect: 'reads',
  input: z.strictObject({ name: z.string().optional() }),
  async run({ name }, editor, { director }) {
    const { project } = editor.runtime;
    const { draft } = editor;
    const showDraft =
      draft && `Draft${draft.unsaved ? ', not saved' : ''}:\n${director.numberedSteps(draft.demo)}`;
    if (name === 'draft' && showDraft) return showDraft;
    if (name) return director.numberedSteps((await director.loadDemo(project, name)).demo);
    const summaries = await director.summarizeDemos(project);
    return lines(
      summaries.length > 0
        ? `Saved demos:\n${director.formatSummaries(summaries)}`
        : 'No saved demos.',
      showDraft ?? 'No draft is open.',
    );
  },
});

export const draftTools: Tool[] = [start, edit, save, list];
