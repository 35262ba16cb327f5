import type { CheckResult } from '../director/check.js';
import { isInside, shownPath } from '../support/paths.js';
import { formatWarning } from '../support/problems.js';

/** XML 1.0 has no way to write most control characters, so they are replaced. */
function escape(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"]/g, (c) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[c] ?? '&quot;');
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value === undefined ? [] : ` ${name}="${escape(String(value))}"`))
    .join('');
}

function element(name: string, text: string, attributes = ''): string[] {
  return text ? [`      <${name}${attributes}>${escape(text)}</${name}>`] : [];
}

function testCase(
  { name, file, durationMs, error, warnings = [] }: CheckResult,
  root: string,
): string {
  const open = `    <testcase${attributes({ name, classname: 'demos', file, time: durationMs / 1000 })}`;
  const summary = attributes({ type: error?.code, message: error?.reason.split('\n')[0] });
  const attached = [error?.screenshot, error?.trace].flatMap((path) =>
    path ? `[[ATTACHMENT|${shownPath(root, path)}]]` : [],
  );
  const parts = [
    ...element('failure', error?.message ?? '', summary),
    ...element('system-out', attached.join('\n')),
    ...element('system-err', warnings.map(formatWarning).join('\n')),
  ];
  return parts.length > 0 ? [`${open}>`, ...parts, '    </testcase>'].join('\n') : `${open}/>`;
}

export function junitReport(results: CheckResult[], projectDir: string): string {
  // GitLab finds an attachment only by its path from the root of the checkout.
  const checkout = process.env.CI_PROJECT_DIR || process.cwd();
  const root = isInside(checkout, projectDir) ? checkout : projectDir;
  const totals = attributes({
    name: 'showrunner',
    tests: results.length,
    failures: results.filter((result) => result.error).length,
    errors: 0,
    time: results.reduce((sum, result) => sum + result.durationMs, 0) / 1000,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...results.map((result) => testCase(result, root)),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
