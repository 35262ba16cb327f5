import { ShowrunnerError } from '../../support/errors.js';
import { installationOf, type Packages } from './system-packages.js';

type Notify = (message: string) => void;

/** A program or a font that the machine must have. */
export interface Need {
  name: string;
  isThere(): boolean;
  /** A way to get it without the package manager. It is tried first, and may come to nothing. */
  download?(onNotice: Notify): Promise<void>;
  packages: Packages;
  /** What will serve if it cannot be installed, in words; undefined if nothing does. */
  standIn?(): string | undefined;
}

const lacking = (needs: Need[]): Need[] => needs.filter((need) => !need.isThere());
const namesOf = (needs: Need[]): string => needs.map(({ name }) => name).join(', ');

/**
 * Uses what is there, else downloads it, else runs the package manager if this is root, else
 * makes do with a stand-in, else throws the one command to run. It says what it installs.
 */
export async function setUp(needs: Need[], onNotice: Notify): Promise<void> {
  let missing = lacking(needs);
  for (const need of missing) await need.download?.(onNotice);
  missing = lacking(missing);
  if (missing.length === 0) return;

  const installation = installationOf(missing.map(({ packages }) => packages));
  if (installation?.run) {
    onNotice(`Installing ${namesOf(missing)}: ${installation.command}`);
    installation.run();
    missing = lacking(missing);
    if (missing.length === 0) return;
  }
  const standIns = missing.map((need) => need.standIn?.());
  if (!standIns.includes(undefined)) {
    const how = installation && !installation.run ? ` To install it: ${installation.command}` : '';
    return onNotice(`This machine lacks ${namesOf(missing)}. Using ${standIns.join(', ')}.${how}`);
  }
  const advice = !installation
    ? 'Install that, then try again.'
    : installation.run
      ? 'The package manager did not supply that; its reason is above.'
      : `Run this, then try again:\n\n  ${installation.command}\n`;
  throw new ShowrunnerError('SETUP_FAILED', `This machine lacks ${namesOf(missing)}. ${advice}`);
}
