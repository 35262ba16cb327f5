import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { watch, type Job, type Progress } from '../director/jobs.js';
import { EXPORT_FORMATS, summaryOf } from '../export/formats.js';
import type { Entry } from '../project/collection.js';
import { FORMATS } from '../video/formats.js';
import { seconds } from '../support/wording.js';
import { defineTool, lines, type Call, type Reply, type Tool } from './tool.js';

/** Clients give up on a call after 60 s. The variable is for those that give up sooner. */
const patienceMs = (): number => Number(process.env.SHOWRUNNER_JOB_WAIT_MS ?? 45_000);

const stepProgress =
  (report: (progress: Progress) => void) =>
  (done: number, total: number): void =>
    report({ fraction: done / (total || 1), message: `${done} of ${total} steps` });

/** The job's result if it ends in time, else where it stands. */
async function resultOf(job: Job<Reply>, call: Call): Promise<Reply> {
  await watch(job, patienceMs(), call);
  if (job.outcome?.status === 'fulfilled') return job.outcome.value;
  if (job.outcome) throw job.outcome.reason;
  return {
    text: `${job.label} is still running (${job.progress.message}). Wait for it with demo_status {"job": "${job.id}"}.`,
  };
}

/** Cancelling the call that started a job cancels the job; once the call has answered, it runs on. */
async function runJob(call: Call, ...job: Parameters<Call['session']['startJob']>): Promise<Reply> {
  const started = await call.session.startJob(...job);
  const reply = await resultOf(started, call);
  if (!call.signal.aborted) return reply;
  started.cancel();
  await started.ended;
  return { text: 'Cancelled.', isError: true };
}

export function checkAsJob(
  entry: Entry,
  options: { heal?: boolean; update?: boolean },
  call: Call,
): Promise<Reply> {
  return runJob(call, `Checking ${entry.name}`, async (lease, signal, report) => {
    const result = await call.director.check(lease, entry, {
      ...options,
      signal,
      onStep: stepProgress(report),
    });
    const { status, error, diff, durationMs } = result;
    const shot = error?.screenshot;
    return {
      text: lines(
        `${entry.name} ${error ? 'failed' : status} in ${seconds(durationMs)}.`,
        error?.message,
        diff,
      ),
      image: shot === undefined ? undefined : { data: await readFile(shot), mimeType: 'image/png' },
      isError: error !== undefined,
    };
  });
}

const playTool = defineTool({
  name: 'demo_play',
  title: 'Play or check a demo',
  description:
    'Runs a saved demo with its seed: paced for a viewer, or with check headless and at full speed. heal also mends broken targets in the file, where the repair is certain; update approves what the steps do now. After 45 s it answers with a job.',
  effect: 'acts',
  input: z.strictObject({
    name: z.string(),
    check: z.boolean().optional(),
    heal: z.boolean().optional(),
    update: z.boolean().optional(),
  }),
  async run({ name, check: asCheck, heal, update }, call) {
    const { session } = call;
    if (asCheck || heal || update) {
      return checkAsJob(
        await session.look(({ project }) => call.director.findDemo(project, name)),
        { heal, update },
        call,
      );
    }
    const file = await session.look(({ project }) => call.director.loadDemo(project, name));
    return runJob(call, `Playing ${file.name}`, async (lease, signal, report) => {
      await call.director.play(lease, file, {
        headless: session.headless,
        signal,
        onStep: stepProgress(report),
      });
      return { text: `Played ${file.name}: every step passed.` };
    });
  },
});

const recordTool = defineTool({
  name: 'demo_record',
  title: 'Record a video',
  description:
    'Records a saved demo, with captions and a poster. Answers with the path, notes and a contact sheet: look at it before you call the demo done. preview skips the video. After 45 s it answers with a job.',
  effect: 'acts',
  input: z.strictObject({
    name: z.string(),
    format: z.enum(FORMATS).optional(),
    preview: z.boolean().optional(),
  }),
  async run({ name, format, preview }, call) {
    const file = await call.session.look(({ project }) => call.director.loadDemo(project, name));
    return runJob(call, `Recording ${file.name}`, async (lease, signal, report) => {
      const result = await call.director[preview ? 'previewRecording' : 'record'](lease, file, {
        format,
        signal,
        onProgress: ({ doneMs, totalMs }) =>
          report({
            fraction: doneMs / totalMs,
            message: `${seconds(doneMs)} of about ${seconds(totalMs)}`,
          }),
      });
      const length = seconds(result.durationMs);
      return {
        text: lines(
          'video' in result
            ? `Recorded ${String(result.video)} (${length}). Captions, a poster and this contact sheet are beside it.`
            : `Previewed ${file.name} (${length}). No video was made; this contact sheet is ${result.contactSheet}.`,
          ...result.warnings,
          ...result.notes,
        ),
        image: { data: await readFile(result.contactSheet), mimeType: 'image/jpeg' },
      };
    });
  },
});

const exportTool = defineTool({
  name: 'demo_export',
  title: 'Export a demo',
  description:
    'Makes a PNG of each screenshot step, a Markdown guide or an HTML click-through from a saved demo.',
  effect: 'acts',
  input: z.strictObject({ name: z.string(), format: z.enum(EXPORT_FORMATS) }),
  async run({ name, format }, call) {
    const file = await call.session.look(({ project }) => call.director.loadDemo(project, name));
    return runJob(call, `Exporting ${file.name}`, async (lease, signal, report) => {
      const onStep = stepProgress(report);
      const result = await call.director.exportDemo(lease, file, { format, signal, onStep });
      const { dir, index, files, warnings } = result;
      const summary = `Exported to ${dir}: ${summaryOf(result)}.`;
      return { text: lines(summary, ...(index ? [index] : files), ...warnings) };
    });
  },
});

const status = defineTool({
  name: 'demo_status',
  title: 'Wait for a job',
  description: 'Waits up to 45 s more for a job and answers with its result, or cancels it.',
  effect: 'narrates',
  input: z.strictObject({ job: z.string(), cancel: z.boolean().optional() }),
  async run({ job: id, cancel }, call) {
    const job = call.session.jobs.find(id);
    if (cancel && !job.outcome) {
      job.cancel();
      const { status } = await job.ended;
      if (status === 'rejected') return `${job.label} was cancelled.`;
    }
    return resultOf(job, call);
  },
});

export const replayTools: Tool[] = [playTool, recordTool, exportTool, status];
