/*
 * Nothing in a seed is left to chance: each value is drawn from a 32-bit seed that is made of the
 * statement, the pass and the column. Demos quote what comes out, so these sums must never change.
 */

/** One seed from two. */
export function mix(seed: number, more: number): number {
  let bits = (Math.imul(seed, 0x2c1b3c6d) + Math.imul(more + 1, 0x9e3779b1)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export function seedOf(text: string): number {
  let seed = 0;
  for (let at = 0; at < text.length; at++) seed = mix(seed, text.charCodeAt(at));
  return seed;
}

export class Random {
  private drawn = 0;

  constructor(private readonly seed: number) {}

  /** From 0 up to, but not including, 1. */
  next(): number {
    return mix(this.seed, --this.drawn - 1) / 2 ** 32;
  }

  /** Both ends included. */
  int(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  /** From 0 to `high`, of any size. */
  big(high: bigint): bigint {
    let bits = 0n;
    for (let room = high << 32n; room > 0n; room >>= 32n) {
      bits = (bits << 32n) | BigInt(this.next() * 2 ** 32);
    }
    return bits % (high + 1n);
  }

  /** Small values more often than large ones, as with prices and sizes. */
  skewed(low: number, high: number): number {
    return low + (high - low) * this.next() ** 2.5;
  }

  of<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)] as T;
  }

  text(alphabet: string, length: number): string {
    let text = '';
    while (text.length < length) text += alphabet[this.int(0, alphabet.length - 1)];
    return text;
  }

  /** The index of one of the weights. */
  weighted(weights: readonly number[]): number {
    let rest = this.next() * weights.reduce((sum, weight) => sum + weight, 0);
    const index = weights.findIndex((weight) => (rest -= weight) < 0);
    return index < 0 ? weights.findLastIndex((weight) => weight > 0) : index;
  }

  /** An index below `count` that stays the same for most seeds when `count` changes a little. */
  steadyIndex(count: number): number {
    let index = 0;
    for (let next = 0; next < count; next = Math.floor((index + 1) / (1 - this.next())))
      index = next;
    return index;
  }
}
