import { ShowrunnerError } from '../../support/errors.js';
import { withoutFence } from '../../support/fence.js';
import type { Problem, Source } from '../../support/problems.js';
import { Diagnostics } from './diagnostics.js';
import { expand, type Expansion } from './expand.js';
import { SEED_LIMITS } from './limits.js';
import { parseProgram } from './parser.js';
import type { Program } from './syntax.js';

export interface Script extends Expansion {
  program: Program;
  diagnostics: Diagnostics;
}

/** Reads as much of a script as it can, so that its errors can be shown with the schema's. */
export function readScript(script: string | Source): Script {
  const { file, text } = typeof script === 'string' ? { file: 'script', text: script } : script;
  if (text.length > SEED_LIMITS.fileBytes) {
    const limit = `${SEED_LIMITS.fileBytes / 2 ** 20} MB`;
    throw new ShowrunnerError(
      'LIMIT_EXCEEDED',
      `${file}:1:1: the script is over ${limit}. Split it.`,
    );
  }
  // Text from a caller has not been through readSource.
  const plain = withoutFence(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), /[{}]|"""/);
  const diagnostics = new Diagnostics({ file, text: plain });
  const program = parseProgram(diagnostics);
  if (program.statements.length === 0)
    diagnostics.warn({ start: 0, end: 0 }, 'this seed has no commands, so it changes nothing.');
  return { program, ...expand(program, diagnostics), diagnostics };
}

/**
 * Checks a .dgen script's syntax, constants and macros. It needs no database.
 * @throws LocatedError, with every problem that it found in `problems`.
 * @example
 * const { statements } = parseSeed('[09:00] add_user {as: ines name: "Inês"}');
 */
export function parseSeed(script: string | Source): Program & { warnings: Problem[] } {
  const { program, diagnostics } = readScript(script);
  diagnostics.throwIfFailed();
  return { ...program, warnings: diagnostics.warnings };
}
