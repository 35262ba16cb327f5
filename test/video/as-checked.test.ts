import { expect, test } from 'vitest';
import type { Cue } from '../../src/overlay/cues.js';
import { nobody } from '../../src/browser/nobody.js';
import { useTheatre } from '../browser/theatre.js';
import { useFilming } from './film.js';

const film = useFilming();
const theatre = useTheatre();

/** Only a shape that its first click has selected, a frame later, can be opened. */
const DIAGRAM = `<svg width=200 height=100><rect id=node width=80 height=40 /></svg><p id=said></p><script>
  let selected = false;
  node.onclick = () => requestAnimationFrame(() => (selected = true));
  node.ondblclick = () => {
    said.textContent = selected ? 'Opened' : 'Too early';
    let ticks = 0;
    setInterval(() => ++ticks === 20 && (said.textContent += ' and synced'), 50);
  };
</script>`;
const STEPS = [{ double_click: '#node' }, { expect: { text: 'Opened and synced', timeout: 1500 } }];

test('the page has a frame between the presses of a double click, and its timers their time', async () => {
  const { read, run } = await theatre.show(DIAGRAM);
  await run(STEPS[0], { expect: { text: 'Opened and synced' } });
  let filmed;
  await film({
    pages: { '/': DIAGRAM },
    viewport: { width: 320, height: 240 },
    video: { fps: 10 },
    steps: [...STEPS, async (stage) => (filmed = await stage.page.textContent('#said'))],
  });
  expect(filmed).toBe(await read('said.textContent'));
});

test('a drawn menu or dialog does not show what a blur hides', async () => {
  const cues: Cue[] = [];
  const audience = { ...nobody(), paced: true, cue: async (cue: Cue) => void cues.push(cue) };
  const { run } = await theatre.show(
    `<select id=who><option>Ines Duarte<option>Al</select><select id=plan><option>Free<option>Team</select>
    <p id=card>Card 4000-1234</p><button onclick="confirm('Remove 4000-1234 of Ines Duarte?')">Remove</button>`,
    { audience },
  );
  await run(
    { blur: '#who' },
    { blur: '#card' },
    { select: { target: '#who', option: 'Al' } },
    { select: { target: '#plan', option: 'Team' } },
    { click: { role: 'button', name: 'Remove' } },
    { dialog: 'accept' },
  );
  const drawn = cues.flatMap((cue) =>
    cue.kind === 'menu' ? cue.options : cue.kind === 'dialog' ? (cue.dialog?.message ?? []) : [],
  );
  expect(drawn).toEqual(['••••••', '••••••', 'Free', 'Team', 'Remove •••••• of ••••••?']);
});
