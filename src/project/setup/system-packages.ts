import { spawnSync } from 'node:child_process';
import which from 'which';

interface Manager {
  /** Fetches the list of packages, which a new machine lacks. */
  refresh?: string;
  install: string;
  /** Homebrew refuses to run as root, and winget asks for itself. */
  asRoot: boolean;
}

const MANAGERS = {
  'apt-get': { refresh: 'update', install: 'install -y --no-install-recommends', asRoot: true },
  dnf: { install: 'install -y', asRoot: true },
  pacman: { refresh: '-Sy', install: '-S --needed --noconfirm', asRoot: true },
  apk: { install: 'add', asRoot: true },
  brew: { install: 'install', asRoot: false },
  winget: { install: 'install', asRoot: false },
} satisfies Record<string, Manager>;

type ManagerName = keyof typeof MANAGERS;

/** What each package manager calls a thing; several names are separated by spaces. */
export type Packages = Partial<Record<ManagerName, string>>;

export const isRoot = (): boolean => process.getuid?.() === 0;

export interface Installation {
  /** For a person to paste. */
  command: string;
  /** Only as root. It shows its work on stderr. */
  run?(): void;
}

/** How this machine's package manager installs things. Undefined if it has none of them. */
export function installationOf(things: Packages[]): Installation | undefined {
  const name = (Object.keys(MANAGERS) as ManagerName[]).find((candidate) =>
    which.sync(candidate, { nothrow: true }),
  );
  const names = things.flatMap((packages) => (name && packages[name]) ?? []);
  if (!name || names.length === 0) return undefined;
  const { refresh, install, asRoot }: Manager = MANAGERS[name];
  const calls = [...(refresh ? [refresh] : []), `${install} ${names.join(' ')}`];
  const program = `${asRoot && !isRoot() ? 'sudo ' : ''}${name}`;
  const run = (): void => {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    // A refresh fails over any one unreachable source, so only what is there afterwards counts.
    for (const call of calls) spawnSync(name, call.split(' '), { env, stdio: ['ignore', 2, 2] });
  };
  return {
    command: calls.map((call) => `${program} ${call}`).join(' && '),
    run: asRoot && isRoot() ? run : undefined,
  };
}
