import { compile } from '../../scripts/compile.js';

/** Tests run the built binary and inject the built page scripts. */
export default async function setup() {
  await compile();
}
