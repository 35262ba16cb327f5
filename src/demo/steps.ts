import { z } from 'zod';
import { PACING, chapterTime, graphemesOf, ringTime, scrollTime, travelTime } from './pacing.js';
import { requestSchema } from './request.js';
import { targetSchema as target, type Target } from './target.js';
import { timeMoveSchema } from './time.js';
import { fileName, flag, milliseconds, numeric, offset, someText, text } from './values.js';

/** What a step may need that not every driver has. */
export type Ability =
  | 'tabs'
  | 'files'
  | 'sql'
  | 'statuses'
  | 'clock'
  | 'seed'
  | 'secrets'
  | 'downloads'
  | 'clipboard'
  | 'foreignFrames';

/** What the rest of the product needs to know of a kind of step. `traits.ts` asks by these. */
export interface Traits<Fields> {
  /**
   * The most that it does. It `narrates` with words for the viewer, `pauses`, `marks` an element
   * in the overlay, `hides` one, `verifies`, `browses` without changing data, or `acts` on the app.
   */
  does: 'narrates' | 'pauses' | 'marks' | 'hides' | 'verifies' | 'browses' | 'acts';
  /** Milliseconds by itself, with a middling cursor journey and a page that answers at once. */
  time(step: Fields): number;
  /** It needs nothing of the page, and so may come while a dialog has frozen that. */
  duringDialog?: true;
  /** It is how a person sends a form. */
  submits?: true;
  /** What it writes into the app. */
  types?(step: Fields): string;
  needs?(step: Fields): Ability | undefined;
}

interface StepDefinition<Schema extends z.ZodType> extends Traits<z.output<Schema>> {
  /** The value in brief, for agents and the reference page. */
  form: string;
  summary: string;
  /** The YAML after `- KIND: `. */
  examples: string[];
  /** Takes every spelling of the value and yields the step's fields. */
  schema: Schema;
  /** The field that stands alone in the short spelling, if there is one. */
  short?: string;
  /** The long spelling, where its keys are not the step's fields. */
  written?(step: z.output<Schema>): object;
}

function defineStep<Schema extends z.ZodType<object>>(
  definition: StepDefinition<Schema>,
): StepDefinition<Schema> {
  return definition;
}

/** Travel, press, and a look at the result. */
const ACTION_MS = travelTime(350) + PACING.beforeAction + PACING.press + PACING.afterAction;
const action = { does: 'acts', time: () => ACTION_MS } as const;

/** The options of every step that takes a target. */
const finding = { timeout: milliseconds.optional(), optional: flag.optional() };

/** `TARGET`, or `{target: TARGET, ...options}`. */
function aimed<Aim extends Target | null, Options extends z.ZodRawShape>(
  aim: z.ZodType<Aim>,
  options: Options,
) {
  const long = z.strictObject({ target: aim, ...finding, ...options });
  return z.union([aim.transform((value) => ({ target: value }) as z.output<typeof long>), long]);
}

/** `TARGET`, `null`, or `{target: TARGET, ...options}`, where `targets` can list several. */
function marking<Options extends z.ZodRawShape>(options: Options) {
  const long = z
    .strictObject({
      target: target.nullable().optional(),
      targets: z.array(target).min(1).max(20).optional(),
      ...finding,
      ...options,
    })
    .refine(
      (value) => 'target' in value !== 'targets' in value,
      'give either "target" or "targets"',
    );
  const short = target
    .nullable()
    .transform((value) => ({ target: value }) as z.output<typeof long>);
  return z.union([short, long]);
}

const pointerOptions = {
  offset: offset.optional(),
  modifiers: z.array(z.enum(['Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift'])).optional(),
};

function pointerStep(summary: string, examples: string[], traits?: Partial<Traits<unknown>>) {
  const schema = aimed(target, pointerOptions);
  return defineStep({
    form: 'TARGET',
    summary,
    examples,
    schema,
    short: 'target',
    ...action,
    ...traits,
  });
}

const chord = text.pipe(z.string().min(1, 'expected a key'));
const oneOrMore = z.union([someText, z.array(someText).min(1)]);
const cell = z.union([z.string(), z.number(), z.boolean(), z.null()]);

const expectation = z
  .strictObject({
    target: target.optional(),
    text: text.optional(),
    value: text.optional(),
    count: numeric(z.int().min(0)).optional(),
    visible: flag.optional(),
    checked: flag.optional(),
    url: someText.optional(),
    status: numeric(z.int().min(100).max(599)).optional(),
    download: someText.optional(),
    clipboard: text.optional(),
    sql: someText.optional(),
    equals: cell.optional(),
    ...finding,
  })
  .superRefine((value, context) => {
    const has = (key: keyof typeof value): boolean => value[key] !== undefined;
    const needsTarget = (['value', 'count', 'checked'] as const).find(has);
    if (has('sql') !== has('equals')) context.addIssue('"sql" and "equals" go together');
    else if (needsTarget && !has('target')) context.addIssue(`"${needsTarget}" needs a "target"`);
    else if (has('optional') && !has('target')) context.addIssue('"optional" needs a "target"');
    else if (has('visible') && !has('target') && !has('text')) {
      context.addIssue('"visible" needs a "target" or a "text"');
    } else if (
      !has('target') &&
      !value.text?.trim() &&
      !(['url', 'status', 'download', 'clipboard', 'sql'] as const).some(has)
    ) {
      context.addIssue('say what to expect: text, url, target, status, download, clipboard or sql');
    }
  });

const still = z.strictObject({
  name: fileName,
  target: target.optional(),
  padding: numeric(z.number().min(0).max(1000)).optional(),
  ...finding,
});

const EXPECT_NEEDS = [
  ['sql', 'sql'],
  ['status', 'statuses'],
  ['download', 'downloads'],
  ['clipboard', 'clipboard'],
] as const;

/** Every step. These schemas are the file format, the JSON Schema and the reference page. */
export const STEPS = {
  subtitle: defineStep({
    form: 'text|null',
    summary:
      'Narrates, word by word. The next action need not wait, and the text stays until it could be read. `null` clears it.',
    examples: ["Let's write the launch post.", 'null'],
    schema: text.nullable().transform((value) => ({ text: value?.trim() ? value : null })),
    short: 'text',
    does: 'narrates',
    duringDialog: true,
    time: (step) => (step.text === null ? 0 : PACING.subtitleLead),
  }),
  highlight: defineStep({
    form: 'TARGET|{targets,note?}|null',
    summary:
      'Scrolls an element into view and rings it; the ring follows it. One ring holds all `targets`, and `note` is a few words beside it. `null` clears it.',
    examples: ['new-post', '{ targets: [price, total], note: Tax included }', 'null'],
    schema: marking({ note: someText.pipe(z.string().max(120)).optional() }),
    short: 'target',
    does: 'marks',
    time: (step) => (step.target === null ? 0 : ringTime(step.note)),
  }),
  click: pointerStep(
    'Moves the cursor to an element and clicks it.',
    ['{ role: button, name: Save }', '{ target: canvas, offset: [40, 20], modifiers: [Shift] }'],
    { submits: true },
  ),
  double_click: pointerStep('Double-clicks an element.', ['{ text: Untitled }']),
  right_click: pointerStep('Clicks an element with the right button.', ['{ text: report.pdf }']),
  hover: pointerStep(
    'Rests the cursor on an element, and draws its `title` tooltip.',
    ['{ role: link, name: Products }'],
    {
      does: 'browses',
    },
  ),
  check: pointerStep('Ticks a checkbox, radio button or switch, unless it is ticked already.', [
    '{ label: Remember me }',
  ]),
  uncheck: pointerStep('Clears a checkbox or switch, unless it is clear already.', [
    '{ label: Remember me }',
  ]),
  type: defineStep({
    form: '{target?,text,per_char_ms?,append?}',
    summary:
      "Replaces a field's content key by key, 35 ms apart unless `per_char_ms` says otherwise. `append: true` keeps what is there. Without `target`, it types at the caret of whatever has the focus.",
    examples: ['{ target: { label: Title }, text: We have launched }', '{ text: invoices }'],
    schema: z.strictObject({
      target: target.optional(),
      text,
      per_char_ms: numeric(z.number().min(0).max(5000)).optional(),
      append: flag.optional(),
      ...finding,
    }),
    does: 'acts',
    types: (step) => step.text,
    time: (step) =>
      (step.target ? ACTION_MS : PACING.afterAction) +
      graphemesOf(step.text).length * (step.per_char_ms ?? PACING.perChar),
  }),
  fill: defineStep({
    form: '{target,text}',
    summary: "Replaces a field's content at once. Also sets date, range and colour inputs.",
    examples: ['{ target: { label: Due }, text: 2026-03-31 }'],
    schema: z.strictObject({ target, text, ...finding }),
    ...action,
    types: (step) => step.text,
  }),
  press: defineStep({
    form: 'Enter|ControlOrMeta+K|{key,show:false}',
    summary:
      'Presses a key or chord in the focused element, and shows it to the viewer unless `show` is false. `ControlOrMeta` is Cmd on macOS and Ctrl elsewhere.',
    examples: ['Enter', 'ControlOrMeta+K', '{ key: Escape, show: false }'],
    schema: z.union([
      chord.transform((keys): { keys: string; show?: boolean } => ({ keys })),
      z
        .strictObject({ key: chord, show: flag.optional() })
        .transform(({ key, ...rest }) => ({ keys: key, ...rest })),
    ]),
    short: 'keys',
    written: ({ keys, show }) => ({ key: keys, show }),
    does: 'acts',
    submits: true,
    time: ({ show }) => PACING.afterAction + (show === false ? 0 : PACING.press),
  }),
  select: defineStep({
    form: '{target,option}',
    summary:
      'Chooses an option of a `<select>` or a hand-made menu by its label, else by its value. A list chooses several.',
    examples: ['{ target: { label: Status }, option: Published }'],
    schema: z.strictObject({ target, option: z.union([text, z.array(text)]), ...finding }),
    does: 'acts',
    time: () => ACTION_MS + PACING.menu,
  }),
  upload: defineStep({
    form: '{target,files}',
    summary:
      'Gives files to a file input, or to the button that opens one. Paths start at the project and stay inside it.',
    examples: ['{ target: { label: Cover }, files: [demos/cover.png] }'],
    schema: z.strictObject({ target, files: oneOrMore, ...finding }),
    ...action,
    needs: () => 'files',
  }),
  drag: defineStep({
    form: '{from,to,offset?}',
    summary: 'Drags one element onto another; `offset: [x, y]` is a point within `to`.',
    examples: ['{ from: { text: Write tests }, to: done-column }'],
    schema: z.strictObject({ from: target, to: target, offset: offset.optional(), ...finding }),
    does: 'acts',
    time: () => ACTION_MS + travelTime(350),
  }),
  scroll: defineStep({
    form: 'TARGET|{by}',
    summary:
      'Scrolls an element into view, or scrolls `by` pixels: the page, or `target` when both are given.',
    examples: ['comments', '{ by: 400 }'],
    schema: z.union([
      target.transform((value): { target?: Target; by?: number; timeout?: number } => ({
        target: value,
      })),
      z
        .strictObject({ target: target.optional(), by: numeric(z.number()).optional(), ...finding })
        .refine((value) => (value.target ?? value.by) !== undefined, 'give a target or {by: 400}'),
    ]),
    short: 'target',
    does: 'browses',
    time: ({ by = 0 }) => scrollTime(Math.abs(by)) + PACING.afterAction,
  }),
  goto: defineStep({
    form: 'path or URL',
    summary: 'Opens a path, or a URL on an allowed origin.',
    examples: ['/posts/${seed.launch.id}'],
    schema: someText.transform((url) => ({ url })),
    short: 'url',
    does: 'browses',
    time: () => PACING.afterNavigation,
  }),
  request: defineStep({
    form: '{url,method?,json?,headers?,as?}',
    summary:
      "Calls the app's API, unseen, with the browser's cookies, and fails on 400 and above. With `json` it is a POST unless `method` says otherwise. `as` names the reply for later steps.",
    examples: ['{ url: /api/orders, json: { total: 19.90 }, as: order }'],
    schema: requestSchema,
    does: 'acts',
    time: () => 0,
  }),
  tab: defineStep({
    form: 'latest|close|index',
    summary: 'Changes tab; the first is 0. A popup takes the stage without this step.',
    examples: ['latest', 'close', '0'],
    schema: z
      .union([z.enum(['latest', 'close']), numeric(z.int().min(0))], {
        error: 'expected latest, close or an index from 0',
      })
      .transform((which) => ({ which })),
    short: 'which',
    does: 'browses',
    needs: () => 'tabs',
    time: () => PACING.afterNavigation,
  }),
  dialog: defineStep({
    form: 'accept|dismiss|{text}',
    summary: 'Answers the alert, confirm or prompt that the step before opened.',
    examples: ['accept', '{ text: Quarterly report }'],
    schema: z
      .union([z.enum(['accept', 'dismiss']), z.strictObject({ text })], {
        error: 'expected accept, dismiss or {text: ...}',
      })
      .transform((answer) => ({ answer })),
    short: 'answer',
    ...action,
    duringDialog: true,
  }),
  wait: defineStep({
    form: 'ms',
    summary:
      'Adds a pause to the automatic pacing. In a check and in `setup` it ends as soon as the page has nothing left to do.',
    examples: ['1500'],
    schema: milliseconds.transform((ms) => ({ ms })),
    short: 'ms',
    does: 'pauses',
    duringDialog: true,
    time: (step) => step.ms,
  }),
  clock: defineStep({
    form: '+14d|-2h|ISO time',
    summary:
      'Moves the demo\'s present, in the browser and, with `app.clock`, on the server. Units are y, mo, w, d, h, m and s. No timer fires for the time between. The viewer sees "14 days later".',
    examples: ['+14d', '-1h30m', '2026-04-01T09:00:00Z'],
    schema: timeMoveSchema.transform((to) => ({ to })),
    short: 'to',
    does: 'browses',
    needs: () => 'clock',
    time: () => PACING.timeNotice,
  }),
  seed: defineStep({
    form: 'saved seed',
    summary:
      "Runs a script of `demos/seeds/` now, from the demo's present. It can use the cast so far, and adds to it. The page is not reloaded.",
    examples: ['reader-replies'],
    schema: someText.transform((name) => ({ name })),
    short: 'name',
    does: 'acts',
    duringDialog: true,
    needs: () => 'seed',
    time: () => 0,
  }),
  expect: defineStep({
    form: '{text|url|status|download|clipboard}|{target,text?,value?,count?,visible?}|{sql,equals}',
    summary:
      'Waits until something is true, and fails the demo if it never is. `sql` is read-only and compares its first value with `equals`. `status` is that of the page or of a request that the last action caused, and says that such an error is meant. `download` is the name of a file that has arrived, and `clipboard` what the page copied last; both match whole, with `*` for anything.',
    examples: [
      '{ text: Draft saved }',
      '{ url: /posts }',
      '{ status: 404 }',
      '{ download: report-*.csv }',
      '{ clipboard: "https://*/invite/*" }',
      '{ target: post-row, count: 3 }',
      '{ sql: select count(*) from posts, equals: 12 }',
    ],
    schema: expectation,
    does: 'verifies',
    needs: (step) => EXPECT_NEEDS.find(([key]) => step[key] !== undefined)?.[1],
    time: () => 0,
  }),
  zoom: defineStep({
    form: 'TARGET|{targets}|null',
    summary: 'Eases in on an element or several, to fit them or by `scale`. `null` zooms out.',
    examples: ['checks', '{ target: checks, scale: 2 }', '{ targets: [price, total] }', 'null'],
    schema: marking({ scale: numeric(z.number().min(1).max(4)).optional() }),
    short: 'target',
    does: 'marks',
    time: () => PACING.zoom,
  }),
  chapter: defineStep({
    form: 'title|{title,text?,ms?}',
    summary:
      "Shows a title card for about 2.5 s or for `ms`, and starts a chapter of the video. As the first step it opens the video and as the last it closes it, with the logo and the demo's `description`.",
    examples: ['Publishing', '{ title: Publishing, text: From draft to live, ms: 3000 }'],
    schema: z
      .union([
        someText.transform((title) => ({ title })),
        z.strictObject({ title: someText, text: text.optional(), ms: milliseconds.optional() }),
      ])
      // `withCards` adds the place; a file cannot.
      .transform(
        (card): { title: string; text?: string; ms?: number; place?: 'first' | 'last' } => card,
      ),
    short: 'title',
    does: 'narrates',
    duringDialog: true,
    time: chapterTime,
  }),
  speed: defineStep({
    form: 'N',
    summary:
      'The video runs N times as fast from here; `1` ends that. Subtitles, rings and cards keep their time.',
    examples: ['4', '1'],
    schema: numeric(z.number().min(1).max(32)).transform((times) => ({ times })),
    short: 'times',
    does: 'pauses',
    duringDialog: true,
    time: () => 0,
  }),
  screenshot: defineStep({
    form: 'name|{name,target?,padding?}',
    summary:
      "Marks a still for `showrunner export`: the page, or an element with `padding` around it, 16 pixels unless given. It takes no time and scrolls nothing. The one named `poster` is the video's poster.",
    examples: ['editor', '{ name: checks, target: checks, padding: 24 }'],
    schema: z.union([fileName.transform((name) => ({ name }) as z.output<typeof still>), still]),
    short: 'name',
    does: 'marks',
    duringDialog: true,
    time: () => 0,
  }),
  blur: defineStep({
    form: 'TARGET',
    summary:
      'Makes every match unreadable from here on, wherever it appears. In `setup`, it holds from the first frame.',
    examples: ['api-key'],
    schema: aimed(target, {}),
    short: 'target',
    does: 'hides',
    time: () => 0,
  }),
};

export type StepKind = keyof typeof STEPS;

export type StepOf<Kind extends StepKind> = Kind extends unknown
  ? { kind: Kind } & z.output<(typeof STEPS)[Kind]['schema']>
  : never;

/** A step as the players take it: `click: save` is `{kind: 'click', target: 'save'}`. */
export type Step = StepOf<StepKind>;

export const STEP_KINDS = Object.keys(STEPS) as StepKind[];
