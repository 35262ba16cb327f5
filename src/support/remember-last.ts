/** Skips `compute` when its input is the same as last time, as the times of neighbouring rows are. */
export function rememberLast<Input, Output>(
  compute: (input: Input) => Output,
): (input: Input) => Output {
  let last: { input: Input; output: Output } | undefined;
  return (input) => {
    if (!last || last.input !== input) last = { input, output: compute(input) };
    return last.output;
  };
}
