import { messageOf } from '../../support/errors.js';
import { alterClock, CLOCK_KEYS, setClock, type ClockFields } from '../clock/clock.js';
import type { Argument } from '../language/syntax.js';
import type { Call, Given } from '../runner/call.js';
import { meaningOf } from '../runner/cast.js';
import { numberNow } from '../values/columns.js';
import type { Planning } from '../runner/planning.js';

export const CLOCK_COMMANDS = ['alter_clock', 'set_clock'];

const KEY_LIST = Object.entries(CLOCK_KEYS)
  .map(([key, { noun }]) => `${key} (${noun})`)
  .join(', ');

function wholeNumber({ key, value }: Argument<Given>, planning: Planning): number | undefined {
  let problem = `${key}: takes a whole number.`;
  try {
    const number = numberNow(meaningOf(value, planning));
    if (Number.isInteger(number)) return number;
  } catch (error) {
    problem = messageOf(error);
  }
  return planning.diagnostics.error(value, problem);
}

function fieldsOf(call: Call, planning: Planning): ClockFields {
  const { diagnostics } = planning;
  const shifts = call.name === 'alter_clock';
  const fields: ClockFields = {};
  if (call.symbol) diagnostics.error(call, `${call.name} has no result for "as:" to bind.`);
  for (const argument of call.args) {
    const { value } = argument;
    if (shifts && argument.key === 'workdays') {
      fields.workdays = wholeNumber(argument, planning);
      continue;
    }
    if (!Object.hasOwn(CLOCK_KEYS, argument.key)) {
      diagnostics.error(
        argument,
        `the clock has no key "${argument.key}". It has ${KEY_LIST}${shifts ? ', workdays' : ''}.`,
      );
      continue;
    }
    const key = argument.key as keyof typeof CLOCK_KEYS;
    const { noun, min, max } = CLOCK_KEYS[key];
    const number = wholeNumber(argument, planning);
    if (number !== undefined && !shifts && (number < min || number > max)) {
      diagnostics.error(value, `the ${noun} must be from ${min} to ${max}.`);
    } else fields[key] = number;
  }
  return fields;
}

/** The clock's time after `alter_clock` or `set_clock`. */
export function moveClock(call: Call, planning: Planning): number {
  const { time, zone, diagnostics } = planning;
  const move = call.name === 'set_clock' ? setClock : alterClock;
  try {
    return move(time, fieldsOf(call, planning), zone);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    diagnostics.error(call.macroUse ?? call, error.message);
    return time;
  }
}
