/** Every Node process of the app loads this first, and so lives on the demo's clock. */
import http from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import vm from 'node:vm';
import { replaceDates } from '../../support/dates.js';
import { followOffset } from '../../support/offset-file.js';

interface Outgoing {
  sendDate: boolean;
  _header: string;
  _storeHeader(...args: unknown[]): void;
}

function shiftDates(offset: () => number): void {
  const real = Date.now;
  const now = (): number => real() + offset();
  replaceDates(now);
  const { timeOrigin } = performance;
  Object.defineProperty(performance, 'timeOrigin', {
    configurable: true,
    get: () => timeOrigin + offset(),
  });

  // Each context has a Date of its own. Next.js runs middleware in one.
  const { createContext } = vm;
  vm.createContext = (...args) => {
    const given: unknown = args[0];
    const isNew = !given || typeof given !== 'object' || !vm.isContext(given);
    const context = createContext(...args);
    // One that is handed a Date has ours.
    if (isNew && !Object.hasOwn(Object(given), 'Date'))
      vm.runInContext(`(${String(replaceDates)})`, context)(now);
    return context;
  };
  syncBuiltinESMExports();
}

/** Node writes the Date header by a clock of its own, and a browser times cookies by that header. */
function dateResponses(): void {
  const responses = http.ServerResponse.prototype as unknown as Outgoing;
  const storeHeader = responses._storeHeader;
  responses._storeHeader = function (...args) {
    this.sendDate = false;
    storeHeader.apply(this, args);
    if (/\r\ndate:/i.test(this._header)) return;
    this._header = `${this._header.slice(0, -2)}Date: ${new Date().toUTCString()}\r\n\r\n`;
  };
}

const { SHOWRUNNER_CLOCK: file, FAKETIME_SKIP_CMDS: spared, LD_PRELOAD = '' } = process.env;
if (file) {
  // A Node by another name is on libfaketime's clock already.
  const isShifted =
    LD_PRELOAD.includes('faketime') && !spared?.split(',').includes(path.basename(process.argv0));
  if (!isShifted) shiftDates(followOffset(file));
  dateResponses();
}
