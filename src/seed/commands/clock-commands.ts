import { alterClock, CLOCK_KEYS, setClock, type ClockFields } from '../clock/clock.js';
import type { Call } from '../language/expand.js';
import type { Planning } from '../runner/planning.js';

export const CLOCK_COMMANDS = ['alter_clock', 'set_clock'];

const KEY_LIST = Object.entries(CLOCK_KEYS)
  .map(([key, { noun }]) => `${key} (${noun})`)
  .join(', ');

function fieldsOf(call: Call, { diagnostics }: Planning): ClockFields {
  const fields: ClockFields = {};
  if (call.symbol) diagnostics.error(call, `${call.name} has no result for "as:" to bind.`);
  for (const argument of call.args) {
    const { value } = argument;
    if (!Object.hasOwn(CLOCK_KEYS, argument.key)) {
      diagnostics.error(argument, `the clock has no key "${argument.key}". It has ${KEY_LIST}.`);
      continue;
    }
    const key = argument.key as keyof ClockFields;
    const { noun, min, max } = CLOCK_KEYS[key];
    const number = value.kind === 'number' ? Number(value.text) : NaN;
    if (!Number.isInteger(number)) {
      diagnostics.error(value, `${key}: takes a whole number.`);
    } else if (call.name === 'set_clock' && (number < min || number > max)) {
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
