import { html } from 'hono/html';
import type { SeedResult } from '../../seed/run.js';
import { commandCount, loopText, type TimelineEntry } from '../../seed/runner/timeline.js';
import { formatProblem } from '../../support/problems.js';
import type { SeedRun } from '../seed-runs.js';
import type { Visit } from '../visit.js';
import { icon } from './icons.js';
import { counted } from '../../support/wording.js';
import { backLink, errorText, page, type Html } from './layout.js';

const MOST_SHOWN = 500;

export function runStatus({ outcome }: SeedRun): Html {
  if (!outcome) return html`<span class="status">${icon('clock')}Running</span>`;
  if ('error' in outcome) return html`<span class="status failed">${icon('warning')}Failed</span>`;
  return html`<span class="status done">${icon('check')}Done</span>`;
}

function timeline({ timeline: entries, timezone: timeZone }: SeedResult): Html {
  const date = new Intl.DateTimeFormat('en-GB', { timeZone, dateStyle: 'medium' });
  const clock = new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'short' });
  // In the script's order: its clock may go back, so one day can come up twice.
  const days: { day: string; entries: TimelineEntry[] }[] = [];
  for (const entry of entries.slice(0, MOST_SHOWN)) {
    const day = date.format(entry.time);
    if (days.at(-1)?.day !== day) days.push({ day, entries: [] });
    days.at(-1)!.entries.push(entry);
  }
  const line = ({ time, command, symbol, subject, rows, loop }: TimelineEntry): Html => {
    const details = [
      loop && loopText(loop),
      symbol,
      rows === undefined ? undefined : counted(rows, 'row'),
      subject?.slice(0, 200),
    ];
    return html`<li>
      <time>${clock.format(time)}</time><code>${command}</code
      ><span>${details.filter(Boolean).join(' · ')}</span>
    </li>`;
  };
  const rest = entries.length - MOST_SHOWN;
  return html`<div class="card">
    ${days.map(
      ({ day, entries }) =>
        html`<section class="day">
          <h2>${day}</h2>
          <ol>
            ${entries.map(line)}
          </ol>
        </section>`,
    )}
    ${rest > 0 ? html`<p class="day">And ${counted(rest, 'more command')}.</p>` : ''}
  </div>`;
}

function details({ outcome }: SeedRun): Html {
  if (!outcome) return html`<p>It goes on if you leave. This page will show the result.</p>`;
  if ('error' in outcome) return errorText(outcome.error);
  const { result } = outcome;
  const warnings = result.warnings.map(formatProblem).join('\n');
  return html`<p>
      Ran ${counted(commandCount(result.timeline), 'command')}. Times are the seed's own, in
      ${result.timezone}.
    </p>
    ${warnings && html`<div class="warnings">${errorText(warnings)}</div>`}
    ${result.timeline.length > 0 ? timeline(result) : ''}`;
}

export function runPage(visit: Visit, run: SeedRun): Html {
  return page(
    visit,
    run.file,
    html`<div class="run">
      <header>
        <h1>${run.file}</h1>
        ${runStatus(run)}${backLink(visit)}
      </header>
      ${details(run)}
    </div>`,
  );
}
