import type { Input } from '../../steps/engine/driver.js';
import { edit, isTextControl } from './editing.js';
import { fire, focusedElement, modifiersOf } from './events.js';
import { keyNamed, sendKey, strike } from './keyboard.js';
import { Mouse } from './mouse.js';

/** A mouse and a keyboard made of events, for a page that has no real ones behind it. */
export class SyntheticInput implements Input {
  private readonly pointer = new Mouse();
  private held: string[] = [];

  readonly mouse: Input['mouse'] = {
    move: async (x, y) => this.pointer.move({ x, y }),
    down: async () => this.pointer.down(),
    up: async () => this.pointer.up(),
    click: async (x, y, { button, clickCount }) => {
      const which = button === 'right' ? 2 : 0;
      this.pointer.move({ x, y });
      for (let detail = 1; detail <= clickCount; detail++) {
        this.pointer.down(which, detail);
        this.pointer.up(which, detail);
      }
    },
  };

  readonly keyboard: Input['keyboard'] = {
    down: async (name) => this.hold(name, 'keydown'),
    up: async (name) => this.hold(name, 'keyup'),
    press: async (name) => {
      const { modifiers } = this.pointer;
      strike(keyNamed(name, modifiers.shiftKey), modifiers);
    },
    async type(texts) {
      for (const text of texts) {
        strike(text === '\n' ? 'Enter' : text, modifiersOf(/^[A-Z]$/.test(text) ? ['Shift'] : []));
      }
    },
    async insertText(text) {
      const field = focusedElement();
      edit('insertText', text);
      if (isTextControl(field)) fire(field, 'Event', 'change');
    },
  };

  /** Lets go of everything. */
  release(): void {
    this.pointer.leave();
  }

  private hold(name: string, type: 'keydown' | 'keyup'): void {
    const key = keyNamed(name, false);
    this.held = this.held.filter((it) => it !== key).concat(type === 'keydown' ? key : []);
    this.pointer.modifiers = modifiersOf(this.held);
    sendKey(type, key, this.pointer.modifiers);
  }
}
