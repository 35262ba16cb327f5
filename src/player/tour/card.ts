import type { Box } from '../../overlay/cues.js';
import { intersection } from '../../overlay/geometry.js';
import type { Phrase } from '../../steps/instruction.js';
import type { Controls } from '../controls.js';
import { element } from '../live/host.js';

const STYLE = `
.panel.tour { bottom: 20px; width: min(460px, 100% - 24px); padding: 16px 20px 18px; overflow: hidden; }
.panel.tour.above { top: 20px; bottom: auto; }
.tour header { display: flex; gap: 16px; justify-content: space-between; color: #b4b4c0; font-size: 12px; }
.tour header :first-child { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.tour header :last-child { flex: none; font-variant-numeric: tabular-nums; }
.tour p:empty { display: none; }
.tour p { margin-top: 8px; max-height: 20vh; }
.tour .story { color: #f4f4f6; font-size: 17px; font-weight: 600; line-height: 1.35; }
.tour b, .tour q { color: #f4f4f6; font-weight: 600; }
.tour kbd { padding: 1px 6px; border-radius: 5px; color: #f4f4f6; background: #ffffff24; font: inherit; }
.tour .actions { margin-top: 14px; }
.tour .actions > * { padding: 8px 16px; }
.tour .actions > :last-child { margin-left: auto; color: #b4b4c0; background: none; }
.tour .progress { position: absolute; inset: 0 0 auto; width: auto; height: 3px; border-radius: 0; }
`;

const TAGS = { name: 'b', value: 'q', key: 'kbd' } as const;
/** Room around the target, for the list that it may open. */
const CLEARANCE = 80;

export interface CardContent {
  heading: string;
  /** The subtitle. */
  story: string;
  task: Phrase[];
  /** The turns that are over, and all of them. */
  done: number;
  total: number;
  /** Only the person can do this step. */
  isTheirs: boolean;
}

/** What a tour says, and its three buttons. It is updated in place, so that the focus stays. */
export class Card {
  private readonly heading = element('span', { dir: 'auto' });
  private readonly count = element('span');
  private readonly story = element('p', { class: 'story', dir: 'auto' });
  private readonly task = element('p');
  private readonly filled = element('i');
  private readonly first: HTMLElement;
  private readonly panel: HTMLElement;
  private said = '';

  constructor(
    private readonly controls: Controls,
    on: Record<'do' | 'skip' | 'leave', () => void>,
  ) {
    controls.host.addStyle(STYLE);
    this.first = controls.button('', on.do);
    const others = [controls.button('Skip', on.skip), controls.button('Leave tour', on.leave)];
    this.panel = element(
      'div',
      { class: 'panel tour', role: 'region', 'aria-label': 'Tour' },
      element('div', { class: 'progress' }, this.filled),
      element('header', {}, this.heading, this.count),
      this.story,
      this.task,
      element('div', { class: 'actions' }, this.first, ...others),
    );
    controls.setPanel(this.panel);
  }

  show({ heading, story, task, done, total, isTheirs }: CardContent): void {
    this.heading.textContent = heading;
    this.count.textContent = total ? `Step ${Math.min(done + 1, total)} of ${total}` : '';
    this.filled.style.width = `${(100 * done) / (total || 1)}%`;
    this.first.textContent = isTheirs ? 'Continue' : 'Do it for me';
    const said = JSON.stringify([story, task]);
    if (said === this.said) return;
    this.said = said;
    const news = story === this.story.textContent ? '' : story;
    this.story.textContent = story;
    this.task.replaceChildren(
      ...task.map((it) => (typeof it === 'string' ? it : element(TAGS[it.is], {}, it.text))),
    );
    this.controls.host.announce(`${news}\n${this.task.textContent}`.trim());
  }

  /** Goes to the window's other edge if it is in the way, and that one is further off. */
  avoid({ x, y, width, height }: Box): void {
    const room = { x, y: y - CLEARANCE, width, height: height + 2 * CLEARANCE };
    if (!intersection(this.panel.getBoundingClientRect(), room)) return;
    this.panel.classList.toggle('above', y + height / 2 > innerHeight / 2);
  }
}
