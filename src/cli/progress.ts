const WIDTH = 24;

/** A bar on stderr: redrawn in place on a terminal, and a line for each tenth in a log. */
export function progressBar(label: string): { update(fraction: number): void; finish(): void } {
  const { isTTY } = process.stderr;
  let shown = -1;
  const draw = (percent: number): void => {
    if (percent <= shown) return;
    shown = percent;
    const filled = Math.round((percent / 100) * WIDTH);
    const line = `${label} [${'█'.repeat(filled)}${'░'.repeat(WIDTH - filled)}] ${percent}%`;
    process.stderr.write(isTTY ? `\r${line}` : `${line}\n`);
  };
  const step = isTTY ? 1 : 10;
  draw(0);
  return {
    update: (fraction) => draw(Math.floor(Math.min(99, fraction * 100) / step) * step),
    finish() {
      draw(100);
      if (isTTY) process.stderr.write('\n');
    },
  };
}
