import type { TargetField } from '../../demo/step-targets.js';
import { ShowrunnerError, type ErrorCode } from '../../support/errors.js';

/** A step did not happen. The director adds the file and the line. */
export class StepError extends ShowrunnerError {
  constructor(
    code: ErrorCode,
    message: string,
    /** The field of the step whose target is at fault. */
    readonly field?: TargetField | null,
  ) {
    super(code, message);
  }
}

/** Thrown inside `Act.until`: try again. The error is only worked out once time is up. */
export class NotYet extends Error {
  constructor(
    readonly explain: () => StepError | Promise<StepError>,
    /** For what waiting seldom mends: give up after this many milliseconds of it. */
    readonly patience: number = Infinity,
  ) {
    super();
  }
}

/** A native dialog has frozen the page, so the call in hand cannot finish until it is answered. */
export class DialogOpen extends Error {}

/** A driver's keyboard has no key of this name. */
export class UnknownKey extends Error {
  constructor(readonly key: string) {
    super();
  }
}
