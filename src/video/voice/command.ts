import path from 'node:path';
import which from 'which';
import { ShowrunnerError } from '../../support/errors.js';
import type { CommandVoice } from '../options.js';
import { startProgram } from '../program.js';

const TIME_LIMIT_MS = 120_000;

/** How the well-known programs are told to read standard input into a WAV file, and which voice. */
const KNOWN: Record<string, { args: string[]; voiceFlag: string }> = {
  'espeak-ng': { args: ['--stdin', '-b', '1', '-w', '{output}'], voiceFlag: '-v' },
  espeak: { args: ['--stdin', '-b', '1', '-w', '{output}'], voiceFlag: '-v' },
  say: { args: ['--data-format=LEI16@22050', '-f', '-', '-o', '{output}'], voiceFlag: '-v' },
  piper: { args: ['--output_file', '{output}'], voiceFlag: '--model' },
};

/** The program and its arguments, placeholders and all. */
export function commandLine({ command, voice }: CommandVoice): string[] {
  const given = [command].flat();
  if (given.slice(1).some((word) => word.includes('{output}'))) return given;
  const known = KNOWN[path.parse(given[0] ?? '').name];
  if (known) return [...given, ...known.args, ...(voice ? [known.voiceFlag, voice] : [])];
  throw new ShowrunnerError(
    'CONFIG_INVALID',
    `voice.command must be one of ${Object.keys(KNOWN).join(', ')}, or a list of a program and its arguments with "{output}" for the audio file. No shell is used.`,
  );
}

/** Has a local program speak `text` into `output`. */
export async function speakByCommand(
  options: CommandVoice,
  text: string,
  output: string,
  { signal, cwd }: { signal: AbortSignal; cwd?: string },
): Promise<void> {
  const [name = '', ...template] = commandLine(options);
  const program = await which(/[\\/]/.test(name) ? path.resolve(cwd ?? '', name) : name, {
    nothrow: true,
  });
  if (!program) {
    throw new ShowrunnerError(
      'VOICE_FAILED',
      `The voice program "${name}" was not found. Install it, or change voice.command in the config.`,
    );
  }
  // The space keeps a subtitle that starts with a dash from being read as an option.
  const values = { output, voice: options.voice ?? '', text: text.replace(/^-/, ' -') };
  const args = template.map((word) =>
    word.replace(/\{(output|voice|text)\}/g, (_, key: keyof typeof values) => values[key]),
  );
  const { child, ended } = startProgram(program, args, { signal, cwd });
  const limit = setTimeout(() => child.kill('SIGKILL'), TIME_LIMIT_MS);
  child.stdin?.end(`${text}\n`);
  const reason = await ended;
  clearTimeout(limit);
  signal.throwIfAborted();
  if (reason === undefined) return;
  throw new ShowrunnerError('VOICE_FAILED', `"${name}" could not speak "${text}": ${reason}`);
}
