/** What the binary runs: `main.ts` with all that it imports, bundled by `scripts/compile.js`. */
import { requireCached } from '../support/code-cache.js';

await (requireCached('./bundle.cjs', import.meta.url) as typeof import('./main.js')).main();
