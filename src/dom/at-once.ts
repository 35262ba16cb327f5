let memories: Map<unknown, Map<unknown, unknown>> | undefined;

/** Runs synchronous work that only reads the page, so that `remembered` functions need answer once. */
export function atOnce<T>(work: () => T): T {
  if (memories) return work();
  memories = new Map();
  try {
    return work();
  } finally {
    memories = undefined;
  }
}

/** Inside `atOnce`, calls `compute` once for each argument; elsewhere, every time. */
export function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  return (key) => {
    if (!memories) return compute(key);
    let known = memories.get(compute);
    if (!known) memories.set(compute, (known = new Map()));
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
