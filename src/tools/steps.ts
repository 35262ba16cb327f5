import { z } from 'zod';
import { parseStep } from '../demo/parse-step.js';
import { printStep } from '../demo/print.js';
import { STEPS, STEP_KINDS, type Step } from '../demo/steps.js';
import { onlyDraws } from '../demo/traits.js';
import { parseSteps, steps, target } from './arguments.js';
import { defineTool, lines, type Call, type Reply, type Tool } from './tool.js';

/** Does steps, and answers with what was added to the draft and what changed on the page. */
function perform(
  list: Step[],
  { director, session, signal }: Call,
  offCamera = false,
): Promise<Reply> {
  return session.direct(
    async (editor) => {
      const { done, failure, disturbance } = await (
        offCamera ? director.performOffCamera : director.performOnCamera
      )(editor, list);
      const failed = failure === undefined ? undefined : list[done.length];
      const rest = list.length - done.length - 1;
      const mayHaveChanged = disturbance || done.some(({ step }) => !onlyDraws(step));
      const text = lines(
        ...done.map(
          ({ number, step, skipped }) =>
            `${offCamera ? 'Setup step' : 'Step'} ${number} ${skipped ? 'skipped, but added' : 'done'}: ${printStep(step)}`,
        ),
        failed && `Failed, and not added to the draft: ${printStep(failed)}`,
        failure,
        failure && rest > 0 && `The ${rest === 1 ? 'step' : `${rest} steps`} after it did not run.`,
        mayHaveChanged && editor.isStaged && (await (await editor.current()).stage.changes()),
      );
      return { text, isError: failure !== undefined };
    },
    { signal },
  );
}

/** A tool that does one step. `step` turns its arguments into file syntax. */
function stepTool<Input extends z.ZodObject>({
  step,
  ...tool
}: Omit<Tool<Input>, 'run'> & { step(args: z.output<Input>): unknown }): Tool {
  return defineTool({ ...tool, run: (args, call) => perform([parseStep(step(args))], call) });
}

/** `click|hover: TARGET; press: key or chord; ...` */
function stepForms(): string {
  const kindsByForm = new Map<string, string[]>();
  for (const kind of STEP_KINDS) {
    kindsByForm.set(STEPS[kind].form, [...(kindsByForm.get(STEPS[kind].form) ?? []), kind]);
  }
  return [...kindsByForm].map(([form, kinds]) => `${kinds.join(', ')}: ${form}`).join('\n');
}

export const stepTools: Tool[] = [
  stepTool({
    name: 'browser_goto',
    title: 'Open a page',
    description: 'Opens a path, or a URL on an allowed origin. Audiences follow a click better.',
    effect: 'navigates',
    input: z.strictObject({ url: z.string() }),
    step: ({ url }) => ({ goto: url }),
  }),
  stepTool({
    name: 'browser_subtitle',
    title: 'Narrate',
    description:
      'Shows a subtitle: one short sentence, before the action it explains. No text clears it.',
    effect: 'narrates',
    input: z.strictObject({ text: z.string().nullish() }),
    step: ({ text }) => ({ subtitle: text ?? null }),
  }),
  stepTool({
    name: 'browser_highlight',
    title: 'Highlight',
    description: 'Scrolls to an element and rings it. No target clears the ring.',
    effect: 'narrates',
    input: z.strictObject({ target: target.nullish() }),
    step: (args) => ({ highlight: args.target || null }),
  }),
  stepTool({
    name: 'browser_click',
    title: 'Click',
    description: 'Clicks an element, waits for the page to settle, and says what changed.',
    effect: 'acts',
    input: z.strictObject({ target, optional: z.boolean().optional() }),
    step: (args) => ({ click: args }),
  }),
  stepTool({
    name: 'browser_type',
    title: 'Type',
    description:
      "Replaces a field's content key by key; with no target, types at the focus. Write a password as ${env.DEMO_NAME}.",
    effect: 'acts',
    input: z.strictObject({
      target: target.optional(),
      text: z.string(),
      per_char_ms: z.number().optional(),
      append: z.boolean().optional(),
    }),
    step: (args) => ({ type: args }),
  }),
  stepTool({
    name: 'browser_fill',
    title: 'Fill',
    description: "Replaces a field's content at once: for long text, dates and ranges.",
    effect: 'acts',
    input: z.strictObject({ target, text: z.string() }),
    step: (args) => ({ fill: args }),
  }),
  stepTool({
    name: 'browser_wait',
    title: 'Pause',
    description:
      'Adds a pause for the audience. Pacing is automatic; to wait for the app, use an expect step.',
    effect: 'narrates',
    input: z.strictObject({ ms: z.number() }),
    step: ({ ms }) => ({ wait: ms }),
  }),
  defineTool({
    name: 'browser_steps',
    title: 'Do several steps',
    description: `Does steps in order and adds each to the draft; stops at the first failure. A step is an object with one key, as in [{"subtitle":"Save it."},{"click":{"ref":"e5"}},{"expect":{"text":"Saved"}}].
${stepForms()}
TARGET is a demo id, CSS, or one of {ref}, {role,name}, {label}, {placeholder}, {text}, {test_id}, {css}, narrowed by within, has_text, frame, nth. {target,optional:true} skips a step if it is absent.`,
    effect: 'acts',
    input: z.strictObject({
      steps,
      off_camera: z.boolean().optional().describe('add them to the setup, unseen: for signing in'),
    }),
    run: async (args, call) =>
      args.steps.length === 0
        ? { text: 'steps is empty, so nothing was done.', isError: true }
        : perform(parseSteps(args.steps, 'steps'), call, args.off_camera),
  }),
];
