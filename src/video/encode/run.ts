import type { ChildProcess } from 'node:child_process';
import path from 'node:path';
import { ShowrunnerError } from '../../support/errors.js';
import { startProgram } from '../program.js';

/** Unless told to keep it, glibc gives each frame's memory back, and pays to touch it afresh. */
const KEEP_MEMORY = {
  MALLOC_MMAP_THRESHOLD_: String(2 ** 25),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 27),
};

/** Runs ffmpeg for one recording, in its work folder, so that no user's path is parsed as a URL. */
export class FfmpegRunner {
  private readonly running = new Set<Promise<unknown>>();

  constructor(
    private readonly binary: string,
    readonly folder: string,
    private readonly signal: AbortSignal,
  ) {}

  start(args: string[]): { child: ChildProcess; done: Promise<void> } {
    const { binary, folder, signal } = this;
    const common = ['-hide_banner', '-nostats', '-loglevel', 'error', '-y'];
    const options = { signal, cwd: folder, env: { ...KEEP_MEMORY, ...process.env } };
    const { child, ended } = startProgram(binary, [...common, ...args], options);
    this.running.add(ended);
    const done = ended.then((reason) => {
      this.running.delete(ended);
      signal.throwIfAborted();
      if (reason !== undefined) throw this.failure(reason);
    });
    return { child, done };
  }

  run(args: string[]): Promise<void> {
    const { child, done } = this.start(args);
    child.stdin?.end();
    return done;
  }

  failure(reason: string): ShowrunnerError {
    if (/No space left|Disk quota exceeded/i.test(reason)) {
      return new ShowrunnerError(
        'WRITE_FAILED',
        `The disk is full: there is no space left for the video in ${path.dirname(this.folder)}. Free some, or choose another place with -o.`,
      );
    }
    const lacking = /Unknown encoder '(.+?)'|Unrecognized option '(.+?)'/.exec(reason);
    if (lacking) {
      return new ShowrunnerError(
        'FFMPEG_UNAVAILABLE',
        `${this.binary} was built without "${lacking[1] ?? lacking[2]}". Install a full ffmpeg, or set SHOWRUNNER_FFMPEG to one.`,
      );
    }
    return new ShowrunnerError(
      'RECORDING_FAILED',
      `ffmpeg (${this.binary}) stopped before the video was complete: ${reason}\nNo video was replaced. "showrunner doctor" checks ffmpeg, and SHOWRUNNER_FFMPEG chooses another.`,
    );
  }

  /** Resolves once no ffmpeg that this started is left. */
  async settled(): Promise<void> {
    await Promise.all(this.running);
  }
}
