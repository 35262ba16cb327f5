import { existsSync, readdirSync } from 'node:fs';
import { mkdtemp, readFile } from 'node:fs/promises';
import { machine, tmpdir } from 'node:os';
import path from 'node:path';
import which from 'which';
import { writeAtomic } from '../../support/write-atomic.js';
import type { Need } from '../setup/set-up.js';
import { installationOf } from '../setup/system-packages.js';

const LIBRARY = 'libfaketimeMT.so.1';
const isLinux = process.platform === 'linux';

/** The library that puts runtimes other than Node on a clock. */
export function findFaketime(): string | undefined {
  if (!isLinux) return undefined;
  const named = process.env.SHOWRUNNER_FAKETIME;
  if (named) return existsSync(named) ? named : undefined;
  const program = which.sync('faketime', { nothrow: true });
  const prefixes = [...(program ? [path.resolve(program, '../..')] : []), '/usr', '/usr/local'];
  const ownArch = readdirSync('/usr/lib').filter((name) => name.startsWith(`${machine()}-`));
  return prefixes
    .flatMap((prefix) =>
      ['lib64', 'lib', ...ownArch.map((it) => `lib/${it}`)].map((lib) => path.join(prefix, lib)),
    )
    .flatMap((lib) => [path.join(lib, 'faketime', LIBRARY), path.join(lib, LIBRARY)])
    .find((file) => existsSync(file));
}

export const FAKETIME: Need = {
  name: 'libfaketime',
  isThere: () => !isLinux || findFaketime() !== undefined,
  packages: {
    'apt-get': 'faketime',
    dnf: 'libfaketime',
    pacman: 'libfaketime',
    apk: 'libfaketime',
  },
};

/** What to do where `findFaketime` finds nothing. */
export function faketimeAdvice(): string {
  if (!isLinux)
    return 'Runtimes other than Node need libfaketime, which Showrunner uses on Linux only.';
  const named = process.env.SHOWRUNNER_FAKETIME;
  const fix = named
    ? `SHOWRUNNER_FAKETIME names ${named}, which is not there.`
    : `Set SHOWRUNNER_FAKETIME to its ${LIBRARY}, or run: ${installationOf([FAKETIME.packages])?.command ?? 'your package manager'}`;
  return `Runtimes other than Node need libfaketime, and it was not found. ${fix}`;
}

/**
 * The monotonic clock stays real, or a jump would stretch every timeout. libfaketime then still
 * shifts the deadline of a `clock_nanosleep`, and Python's `time.sleep` fails with EINVAL. In this
 * copy that function has another name, so the call goes to libc.
 */
async function copyWithRealSleep(library: string, folder: string): Promise<string> {
  const bytes = await readFile(library);
  const name = bytes.indexOf('clock_nanosleep\0');
  if (name >= 0) bytes.write('C', name);
  // LD_PRELOAD is split at these.
  const home = /[\s:]/.test(folder) ? await mkdtemp(path.join(tmpdir(), 'showrunner-')) : folder;
  const copy = path.join(home, LIBRARY);
  await writeAtomic(copy, bytes);
  return copy;
}

/** What a process needs in its environment to follow an offset file. Empty without the library. */
export async function faketimeEnvironment(
  file: string,
  { LD_PRELOAD }: NodeJS.ProcessEnv,
): Promise<NodeJS.ProcessEnv> {
  const library = findFaketime();
  if (!library) return {};
  const copy = await copyWithRealSleep(library, path.dirname(file));
  return {
    LD_PRELOAD: LD_PRELOAD ? `${LD_PRELOAD}:${copy}` : copy,
    // It would win over the file.
    FAKETIME: undefined,
    FAKETIME_TIMESTAMP_FILE: file,
    FAKETIME_NO_CACHE: '1',
    FAKETIME_DONT_FAKE_MONOTONIC: '1',
    FAKETIME_FORCE_MONOTONIC_FIX: '0',
    // Otherwise a jump would look like a change of every file, to a server that watches them.
    NO_FAKE_STAT: '1',
    FAKETIME_SKIP_CMDS: `node,nodejs,${path.basename(process.execPath)}`,
  };
}
