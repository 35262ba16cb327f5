import type { Box, Cue, Mark, Note } from '../../overlay/cues.js';
import { boxOf, toPage, union } from '../../overlay/geometry.js';
import type { Theme } from '../../overlay/look.js';
import { Memory, type Keepsake, type Marked } from '../../overlay/memory.js';
import { Scene } from '../../overlay/scene.js';
import { coversOf } from '../../dom/cover.js';
import { findToActOn } from '../../dom/find.js';
import { Canvases } from './canvases.js';
import { DemoClock, onFrame, realNow, sleep } from '../../dom/clock.js';
import { Host } from './host.js';
import { shownBox } from '../../dom/on-screen.js';
import { PageZoom } from './zoom.js';

const MARKS: Mark[] = ['highlight', 'zoom'];
/** How often the overlay goes back on top, and looks for a marked element that has gone. */
const UPKEEP_MS = 100;
/** Longer than any of the scene's own motions. */
const LONG_AGO = 600_000;
const NOWHERE: Box = { x: 0, y: 0, width: 1, height: 1 };

interface Followed {
  element?: Element;
  others?: Element[];
  box: Box | null;
  covers?: Box[];
}

function findAll(targets: Marked['others'] = []): Element[] {
  return targets.flatMap((target) => findToActOn(target).slice(0, 1));
}

function withOthers(box: Box | null, others: Element[] = []): Box | null {
  return box && others.flatMap((other) => shownBox(other) ?? []).reduce(union, box);
}

const noteOf = ({ note }: Marked = {}): Note | undefined => (note ? { text: note } : undefined);

/** The scene, shown live in this page. It takes cues in the coordinates that the page measures. */
export class Overlay {
  readonly clock = new DemoClock();
  private readonly canvases = new Canvases();
  private readonly zoom = new PageZoom();
  private readonly memory = new Memory();
  private readonly followed: Partial<Record<Mark, Followed>> = {};
  private stage: { scene: Scene; screen: Box } | undefined;
  private entered = false;
  private animating = false;
  private changedAt = 0;
  private restsAt = -Infinity;
  private closed = false;

  constructor(
    private readonly theme: Theme,
    private readonly host = new Host(),
    private readonly reducedMotion = false,
  ) {
    host.surface.prepend(this.canvases.element);
  }

  cue(cue: Cue): void {
    const { camera } = this.zoom;
    if ('box' in cue && cue.box) cue = { ...cue, box: toPage(cue.box, camera) };
    if (cue.kind === 'cursor') cue = { ...cue, to: toPage(cue.to, camera) };
    if (cue.kind === 'moved')
      this.followed[cue.mark] &&= { ...this.followed[cue.mark], box: cue.box };
    const timed = { ...cue, at: this.clock.now() };
    this.scene().add(timed);
    this.memory.note(timed);
    if (cue.kind === 'subtitle') void this.announce(cue.text ?? '');
    if (cue.kind === 'chapter') void this.announce([cue.title, cue.text ?? ''].join('\n'));
    this.wake();
  }

  /** Puts the ring or the zoom on an element and keeps it there, or clears it. */
  follow(mark: Mark, marked: (Marked & { element?: Element; box?: Box | null }) | null): void {
    if (!marked) {
      delete this.memory.marks[mark];
      delete this.followed[mark];
      this.cue({ kind: mark, box: null });
      return;
    }
    const { element, box: given, ...lasting } = marked;
    delete this.followed[mark];
    const others = findAll(marked.others);
    const box = withOthers((element ? shownBox(element) : given) ?? null, others);
    this.cue({ kind: mark, box: box ?? NOWHERE, scale: marked.scale, note: noteOf(marked) });
    if (!box) this.cue({ kind: 'moved', mark, box });
    this.memory.marks[mark] = lasting;
    this.followed[mark] = { element, others, box: box && toPage(box, this.zoom.camera) };
  }

  /** Whether the zoom is still moving, which makes every measurement of the page stale. */
  get zooming(): boolean {
    const time = this.clock.now();
    if (this.entered) this.draw();
    return time < this.restsAt;
  }

  /** Jumps to where everything has come to rest. */
  settle(): void {
    this.clock.set(this.clock.now() + LONG_AGO);
    if (this.entered) this.draw(true);
  }

  pack(): Keepsake {
    return this.memory.pack(this.clock.now());
  }

  /** Carries on from the page before. */
  unpack(keepsake: Keepsake): void {
    if (keepsake.cues.length + Object.keys(keepsake.marks).length === 0) return;
    this.memory.unpack(keepsake, this.clock.now());
    for (const mark of MARKS) if (keepsake.marks[mark]) this.followed[mark] ??= { box: null };
    this.relayOut();
    this.wake();
  }

  /** For when text would measure differently, as after a font has loaded. */
  relayOut(): void {
    this.stage = undefined;
    this.canvases.clear();
  }

  /** Stops for good, and leaves the page as it was. The host stays for its owner to remove. */
  close(): void {
    this.closed = true;
    this.zoom.show();
    this.canvases.clear();
    this.host.announce('');
  }

  /** A live region speaks only of changes made while it is in the page. */
  private async announce(text: string): Promise<void> {
    if (!this.entered) await sleep(UPKEEP_MS);
    this.host.announce(text);
  }

  private scene(): Scene {
    const screen = boxOf({ width: innerWidth, height: innerHeight });
    if (this.stage && JSON.stringify(this.stage.screen) === JSON.stringify(screen)) {
      return this.stage.scene;
    }
    const { theme, reducedMotion } = this;
    const { measure } = this.canvases;
    const scene = new Scene({ theme, viewport: screen, measure, reducedMotion });
    const at = this.clock.now() - LONG_AGO;
    for (const mark of MARKS) {
      const box = this.followed[mark]?.box;
      if (box === undefined) continue;
      const marked = this.memory.marks[mark];
      scene.add({
        kind: mark,
        box: box ?? NOWHERE,
        scale: marked?.scale,
        note: noteOf(marked),
        at,
      });
      scene.add({ kind: 'moved', mark, box, covers: this.followed[mark]?.covers, at });
    }
    for (const cue of this.memory.cues) scene.add(cue);
    this.stage = { scene, screen };
    return scene;
  }

  /** Draws frames until nothing has changed for a while. The first call enters the page. */
  private wake(): void {
    this.changedAt = realNow();
    if (this.animating) return;
    this.animating = true;
    if (!this.entered) void this.keepUp();
    const frame = (): void => {
      this.draw();
      const following = MARKS.some((mark) => this.followed[mark]?.box);
      this.animating = !this.closed && (following || realNow() - this.changedAt < 2 * UPKEEP_MS);
      if (this.animating) onFrame(frame);
    };
    onFrame(frame);
  }

  private async keepUp(): Promise<void> {
    this.entered = true;
    addEventListener('toggle', () => this.closed || this.host.raise(true), true);
    while (!this.closed) {
      this.draw(true);
      await (document.body ? sleep(UPKEEP_MS) : new Promise<void>((resolve) => onFrame(resolve)));
    }
  }

  private draw(upkeep = false): void {
    if (this.closed) return;
    if (upkeep) this.host.raise();
    // A scroll shifts the zoom, which must be put right before anything is measured.
    this.zoom.show(this.zoom.camera);
    for (const mark of MARKS) this.track(mark, upkeep);
    const time = this.clock.now();
    const { camera, layers, restsAt } = this.scene().at(time);
    this.restsAt = restsAt;
    this.zoom.show(camera);
    if (this.canvases.show(layers, this.stage!.screen) || time < restsAt) this.wake();
  }

  private track(mark: Mark, search: boolean): void {
    const [followed, target] = [this.followed[mark], this.memory.marks[mark]?.target];
    if (!followed || target === undefined) return;
    let box = followed.element ? shownBox(followed.element) : null;
    // An element that a re-render has replaced is found again in the same frame.
    if (!box && (search || followed.box)) {
      const [found, another] = findToActOn(target);
      if (found && !another) box = shownBox((followed.element = found));
    }
    if (search) followed.others = findAll(this.memory.marks[mark]?.others);
    const coversBefore = JSON.stringify(followed.covers ?? []);
    if (search && box && mark === 'highlight' && followed.element?.ownerDocument === document)
      followed.covers = coversOf(followed.element, box).map((one) => toPage(one, this.zoom.camera));
    const { covers = [], others } = followed;
    box = withOthers(box, others);
    const [was, is] = [followed.box, box && toPage(box, this.zoom.camera)];
    const sides = ['x', 'y', 'width', 'height'] as const;
    const same =
      was && is ? sides.every((side) => Math.abs(was[side] - is[side]) < 0.1) : was === is;
    if (!same || JSON.stringify(covers) !== coversBefore)
      this.cue({ kind: 'moved', mark, box, covers });
  }
}
