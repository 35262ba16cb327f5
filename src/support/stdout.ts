type Write = (data: string | Uint8Array) => Promise<void>;

let reserved: Write | undefined;

/**
 * Keeps stdout for results. From here on, whatever else writes there, such as a `console.log` in a
 * user's config or seed command, goes to stderr.
 * @returns The only way left to write to stdout; it resolves once the data is handed over.
 */
export function reserveStdout(): Write {
  if (!reserved) {
    const write = process.stdout.write.bind(process.stdout);
    process.stdout.write = process.stderr.write.bind(process.stderr);
    reserved = (data) => new Promise((resolve) => write(data, () => resolve()));
  }
  return reserved;
}
