import { describe, expect, test } from 'vitest';
import { SECOND_PAGE, STEP_CASES } from '../steps/cases.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();

describe('the cases that both drivers share', () => {
  test.each(STEP_CASES.map((it) => [it.name, it] as const))(
    '%s',
    async (_name, { html, steps, saw, holds, fails }) => {
      theatre.site.routes['/second'] = SECOND_PAGE;
      const { run, fail, read } = await theatre.show(html);
      await run(...(fails ? steps.slice(0, -1) : steps));
      if (fails) expect((await fail(steps.at(-1))).code).toBe(fails);
      if (saw) expect(await read('seen')).toEqual(saw);
      if (holds) expect(await read(holds)).toBe(true);
    },
  );
});
