import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { decodeText } from '../../support/read-text.js';

/** In the order in which dev servers let one override another. */
const ENV_FILES = ['.env.development.local', '.env.local', '.env.development', '.env'];

/** How the clues say that the app is started. */
export interface AppGuess {
  framework: string;
  port: number;
  command: string;
}

/** A project's files, read for guessing: one that cannot be read is as good as empty. */
export class Clues {
  constructor(readonly dir: string) {}

  has(name: string): boolean {
    return existsSync(path.join(this.dir, name));
  }

  text(name: string): string {
    try {
      return decodeText(readFileSync(path.join(this.dir, name)), name);
    } catch {
      return '';
    }
  }

  /** The names in the project's own folder. */
  names(): string[] {
    return readdirSync(this.dir).sort();
  }

  /** The port that a pattern's first group finds in the first of these files to have one. */
  port(pattern: RegExp, ...names: string[]): number | undefined {
    return names.map((name) => portIn(this.text(name), pattern)).find(Boolean);
  }

  envFiles(): { file: string; values: Record<string, string | undefined> }[] {
    return ENV_FILES.map((file) => ({ file, values: { ...parseEnv(this.text(file)) } }));
  }
}

export function portIn(text: string, pattern: RegExp): number | undefined {
  const port = Number(pattern.exec(text.replace(/^\s*(#|\/\/).*/gm, ''))?.[1]);
  return port > 0 && port < 65536 ? port : undefined;
}
