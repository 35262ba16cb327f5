/** Values waiting under a key, any number to a key. */
class Pile<T> {
  private readonly byKey = new Map<string, T[]>();

  put(key: string, value: T): void {
    const values = this.byKey.get(key);
    if (values) values.push(value);
    else this.byKey.set(key, [value]);
  }

  /** Whether there was one to take. */
  take(key: string): boolean {
    const values = this.byKey.get(key);
    if (values?.length === 1) this.byKey.delete(key);
    return values?.pop() !== undefined;
  }

  rest(): T[] {
    return [...this.byKey.values()].flat();
  }
}

/**
 * Pairs a table's rows with saved rows of equal content, so a table needs no key and may hold
 * duplicates. Any order gives the same answer. Most rows come in their saved order, though, so it
 * walks both lists together and remembers only the rows that are out of step.
 */
export class Matcher {
  private next = 0;
  private readonly unmatchedSaved = new Pile<number>();
  private readonly unmatchedFound = new Pile<string>();

  constructor(private readonly saved: readonly string[]) {}

  add(row: string, address: string): void {
    if (row !== this.saved[this.next]) {
      if (this.unmatchedSaved.take(row)) return;
      this.catchUp();
    }
    if (row === this.saved[this.next]) {
      this.next++;
    } else {
      this.unmatchedFound.put(row, address);
      this.passOver();
    }
  }

  /** The addresses of the rows that were never saved, and the saved rows that never came, in order. */
  finish(): { extra: string[]; missing: string[] } {
    while (this.next < this.saved.length) {
      this.catchUp();
      this.passOver();
    }
    const missing = this.unmatchedSaved.rest().sort((a, b) => a - b);
    return {
      extra: this.unmatchedFound.rest(),
      missing: missing.map((index) => this.saved[index]!),
    };
  }

  private catchUp(): void {
    while (this.next < this.saved.length && this.unmatchedFound.take(this.saved[this.next]!)) {
      this.next++;
    }
  }

  private passOver(): void {
    if (this.next < this.saved.length) this.unmatchedSaved.put(this.saved[this.next]!, this.next++);
  }
}
