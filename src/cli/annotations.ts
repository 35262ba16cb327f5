import path from 'node:path';
import type { CheckWarning } from '../director/check.js';
import { maskSignIns } from '../support/credentials.js';
import { shownPath } from '../support/paths.js';
import { print, tell } from './shared.js';

type Finding = Pick<CheckWarning, 'file' | 'message'> & Partial<CheckWarning>;

const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

/** Under GitHub Actions, puts a finding at its line in the pull request. */
export async function annotate(
  level: 'error' | 'warning',
  { file, line, column, message }: Finding,
  { name, dir, json }: { name: string; dir: string; json?: boolean },
): Promise<void> {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = dir } = process.env;
  if (GITHUB_ACTIONS !== 'true') return;
  const inRepository = shownPath(GITHUB_WORKSPACE, path.resolve(dir, file));
  const properties = Object.entries({
    file: inRepository,
    line,
    col: column,
    title: `Demo ${name}`,
  })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  const command = `::${level} ${properties.join(',')}::${escape(maskSignIns(message), /[%\r\n]/g)}`;
  // The runner reads both streams.
  await (json ? tell(command) : print(command));
}
