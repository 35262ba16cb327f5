import { systemCode } from './errors.js';

/** A process that may not be signalled, such as another user's, counts as alive. */
export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}
