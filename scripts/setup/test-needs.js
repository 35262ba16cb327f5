// @ts-check
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import which from 'which';
import { built } from './run.js';

/** @typedef {import('../../src/project/setup/set-up.js').Need} Need */

/** @type {typeof import('../../src/project/setup/needs.js')} */
const { BROWSER, FFMPEG } = await import(built('project/setup/needs.js'));

/** @type {typeof import('../../src/project/clock/faketime.js')} */
const { FAKETIME } = await import(built('project/clock/faketime.js'));

/**
 * @param {string} name
 * @returns {boolean}
 */
const onPath = (name) => which.sync(name, { nothrow: true }) !== null;

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {boolean}
 */
const succeeds = (program, args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

/**
 * A program whose package has its name, except under the managers in `others`.
 * @param {string} name
 * @param {Need['packages']} [others]
 * @returns {Need}
 */
function program(name, others) {
  const packages = { 'apt-get': name, dnf: name, pacman: name, apk: name, brew: name, ...others };
  return { name, isThere: () => onPath(name), packages };
}

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** @type {Need} */
const POSTGRES = {
  name: 'the Postgres server',
  isThere: () =>
    onPath('initdb') ||
    (existsSync(DEBIAN_POSTGRES) &&
      readdirSync(DEBIAN_POSTGRES).some((version) =>
        existsSync(`${DEBIAN_POSTGRES}/${version}/bin/initdb`),
      )),
  packages: {
    'apt-get': 'postgresql',
    dnf: 'postgresql-server postgresql-contrib',
    pacman: 'postgresql',
    apk: 'postgresql postgresql-contrib',
    brew: 'postgresql',
    winget: 'PostgreSQL.PostgreSQL.17',
  },
};

/** @type {Need} */
const FONTS = {
  name: 'fonts for emoji, CJK and Arabic',
  // In a process of its own, since a process reads the system's fonts only once.
  isThere: () =>
    succeeds(process.execPath, [
      '--eval',
      `import(${JSON.stringify(built('video/compose/fonts.js'))}).then(({ missingFonts }) => process.exit(missingFonts("🎬 語 ع").length))`,
    ]),
  packages: {
    'apt-get': 'fontconfig fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji',
    dnf: 'default-fonts',
    pacman: 'noto-fonts noto-fonts-cjk noto-fonts-emoji',
    apk: 'font-noto-all font-noto-cjk font-noto-emoji',
  },
};

const PYTHON =
  process.env.SHOWRUNNER_TEST_PYTHON ??
  (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

/** @type {Need} */
const DJANGO = {
  name: `Django and psycopg2 for ${PYTHON} (or name another Python in SHOWRUNNER_TEST_PYTHON)`,
  isThere: () => succeeds(PYTHON, ['-c', 'import django, psycopg2']),
  packages: {
    'apt-get': 'python3-django python3-psycopg2',
    dnf: 'python3-django python3-psycopg2',
    pacman: 'python-django python-psycopg2',
    apk: 'py3-django py3-psycopg2',
  },
};

/** Tests decode what was recorded, so the ffmpeg that comes from npm is not enough. */
const FFMPEG_TOOLS = {
  ...FFMPEG,
  isThere: () => onPath('ffmpeg') && onPath('ffprobe'),
  standIn: undefined,
};

/** A display for the window of `showrunner login`. */
const XVFB = program('Xvfb', {
  'apt-get': 'xvfb',
  dnf: 'xorg-x11-server-Xvfb',
  pacman: 'xorg-server-xvfb',
  apk: 'xvfb',
});

/** Debian keeps it off an ordinary user's PATH. */
const PGBOUNCER = {
  ...program('pgbouncer'),
  isThere: () => onPath('pgbouncer') || existsSync('/usr/sbin/pgbouncer'),
};

const SHARED = [BROWSER, FFMPEG_TOOLS, POSTGRES];

/** What each suite of scripts/test.js needs of the machine. */
export const TEST_NEEDS = {
  quick: [FFMPEG_TOOLS, POSTGRES],
  core: [
    ...SHARED,
    FONTS,
    FAKETIME,
    program('espeak-ng', { winget: 'eSpeak-NG.eSpeak-NG' }),
    program('openssl', { winget: 'ShiningLight.OpenSSL.Light' }),
    ...(process.platform === 'linux' ? [XVFB] : []),
    ...(process.platform === 'win32' ? [] : [PGBOUNCER]),
    program('git', { winget: 'Git.Git' }),
    program('ps', { 'apt-get': 'procps', dnf: 'procps-ng', pacman: 'procps-ng', apk: 'procps' }),
  ],
  apps: [...SHARED, DJANGO, FAKETIME, program('php', { 'apt-get': 'php-cli', dnf: 'php-cli' })],
};
