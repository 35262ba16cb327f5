import type { StepCase } from './cases.js';

const absent = { target: 'absent', optional: true };
const soon = { timeout: 150 };
const save = (name: string) =>
  `<a download="${name}" href="data:text/csv,a">Export</a><button>Other</button>`;
const COPY = `<button onclick="navigator.clipboard.writeText('key-1')">Copy</button>`;

/** What comes and goes, the app's API, and what the browser does itself. */
export const VISITOR_CASES: StepCase[] = [
  {
    name: 'an optional step is skipped without its target, and done with it',
    html: `<button onclick="saw('here')">Here</button><button hidden onclick="saw('hidden')">Hidden</button>`,
    steps: [
      ...'click double_click right_click hover check uncheck highlight zoom scroll expect blur'
        .split(' ')
        .map((kind) => ({ [kind]: absent })),
      { type: { ...absent, text: 'a' } },
      { fill: { ...absent, text: 'a' } },
      { select: { ...absent, option: 'a' } },
      { drag: { from: 'absent', to: 'body', optional: true } },
      { click: { target: { text: 'Hidden' }, optional: true } },
      { click: { target: { text: 'Here' }, optional: true } },
    ],
    saw: ['here'],
  },
  {
    name: 'an optional step waits for what the page is about to show',
    html: `<button onclick="setTimeout(() => later.hidden = false, 200)">Go</button><button id="later" hidden onclick="saw('later')">Later</button>`,
    steps: [{ click: { text: 'Go' } }, { click: { target: '#later', optional: true } }],
    saw: ['later'],
  },
  {
    name: 'an optional step still fails on a target that it cannot use',
    html: '<button disabled>Off</button>',
    steps: [{ click: { target: 'button', optional: true, ...soon } }],
    fails: 'TARGET_BLOCKED',
  },
  {
    name: 'an optional upload is skipped too',
    html: '',
    steps: [{ upload: { ...absent, files: 'package.json' } }],
    needs: 'files',
  },
  {
    name: 'a request is sent, and fails on an error status',
    html: '',
    steps: [
      { request: { url: '/second', method: 'put', json: {}, headers: { 'X-A': 1 }, as: 'a' } },
      { request: { url: '/nowhere', timeout: 20_000 } },
    ],
    fails: 'STEP_FAILED',
  },
  {
    name: 'a download is expected by its name',
    html: save('report-3.csv'),
    steps: [
      { click: 'a' },
      { expect: { download: 'report-*.csv' } },
      { expect: { download: '*' } },
    ],
    needs: 'downloads',
  },
  {
    name: 'a download that was expected does not answer for a later action',
    html: save('twice.csv'),
    steps: [
      { click: 'a' },
      { expect: { download: 'twice.csv' } },
      { click: 'button' },
      { expect: { download: 'twice.csv', ...soon } },
    ],
    fails: 'EXPECT_FAILED',
    needs: 'downloads',
  },
  {
    name: 'the clipboard must match whole',
    html: COPY,
    steps: [
      { click: 'button' },
      { expect: { clipboard: 'key-1' } },
      { expect: { clipboard: 'key-*' } },
      { expect: { clipboard: 'key', ...soon } },
    ],
    fails: 'EXPECT_FAILED',
    needs: 'clipboard',
  },
];
