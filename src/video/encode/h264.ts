const START_CODE = Buffer.from([0, 0, 1]);
const [SLICE, KEY_SLICE, SEQUENCE] = [1, 5, 7];
/**
 * How the sequence's parameters go on after the profile and the level: 8-bit 4:2:0, four bits of
 * frame number, frames in the order of their numbers, and only the one before to predict from.
 */
const SEQUENCE_START = 0xacb4;
/** How x264's predicted slices start: first macroblock 0, type P, parameter set 0. */
const SLICE_START = 0b1001101;
/** The four bits after that count the frames since the last keyframe. */
const FRAME_NUMBERS = 16;

/** The units of a raw H.264 stream, each with its start code. */
async function* unitsOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    for (let end; (end = rest.indexOf(START_CODE, START_CODE.length)) >= 0;) {
      // A start code may have a third zero, and no unit ends in one.
      if (rest[end - 1] === 0) end--;
      yield rest.subarray(0, end);
      rest = rest.subarray(end);
    }
  }
  if (rest.length > 0) yield rest;
}

const headerAt = (unit: Buffer): number => unit.indexOf(START_CODE) + START_CODE.length;

function numbered(slice: Buffer, number: number): Buffer {
  const [copy, at] = [Buffer.from(slice), headerAt(slice) + 1];
  copy.writeUInt16BE((copy.readUInt16BE(at) & 0xfe1f) | ((number % FRAME_NUMBERS) << 5), at);
  return copy;
}

/** The stream was not encoded as it was asked to be, so copies would spoil it. */
export class UnexpectedStream extends Error {}

/**
 * Puts back the frames that were not encoded because they repeat the one before. x264 takes as long
 * over such a frame as over any other, to write a few bytes that say "no change" and that differ
 * only in their number. So the stream opens with two blank frames, and the second is the pattern.
 * @param shownFor How many frames each encoded one after those two stays on screen.
 */
export async function* withRepeats(
  stream: AsyncIterable<Buffer>,
  shownFor: readonly number[],
): AsyncGenerator<Buffer> {
  let noChange: Buffer | undefined;
  let [frame, encodedNumber, number] = [0, 0, 0];
  for await (const unit of unitsOf(stream)) {
    const type = unit[headerAt(unit)]! & 0x1f;
    if (type === SEQUENCE && unit.readUInt16BE(headerAt(unit) + 4) !== SEQUENCE_START)
      throw new UnexpectedStream();
    if (type === KEY_SLICE) encodedNumber = number = 0;
    if (type === SLICE) {
      const wanted = SLICE_START * FRAME_NUMBERS + (++encodedNumber % FRAME_NUMBERS);
      if (unit.readUInt16BE(headerAt(unit) + 1) >> 5 !== wanted) throw new UnexpectedStream();
    }
    if (!noChange) {
      if (type === SLICE) noChange = unit;
    } else if (type !== SLICE && type !== KEY_SLICE) {
      yield unit;
    } else {
      if (frame === 0 && type !== KEY_SLICE) throw new UnexpectedStream();
      const units = [type === SLICE ? numbered(unit, ++number) : unit];
      const count = shownFor[frame++] ?? 0;
      while (units.length < count) units.push(numbered(noChange, ++number));
      yield Buffer.concat(units);
    }
  }
  if (frame !== shownFor.length) throw new UnexpectedStream();
}
