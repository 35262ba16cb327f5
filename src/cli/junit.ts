import type { CheckResult } from '../director/check.js';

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

function testCase({ name, file, durationMs, error }: CheckResult): string {
  const open = `    <testcase${attributes({ name, classname: 'demos', file, time: durationMs / 1000 })}`;
  if (!error) return `${open}/>`;
  const summary = attributes({ type: error.code, message: error.reason.split('\n')[0] });
  const attached = [error.screenshot, error.trace].flatMap((path) =>
    path ? `[[ATTACHMENT|${path}]]` : [],
  );
  return [
    `${open}>`,
    `      <failure${summary}>${escape(error.message)}</failure>`,
    ...(attached.length > 0
      ? [`      <system-out>${escape(attached.join('\n'))}</system-out>`]
      : []),
    '    </testcase>',
  ].join('\n');
}

export function junitReport(results: CheckResult[]): string {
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
    ...results.map(testCase),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
