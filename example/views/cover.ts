/** Sky from top to horizon, the sun, then the ridges from far to near. */
const PALETTES = [
  ['#fcd9b8', '#fdf1dd', '#f2784b', '#f0b49a', '#d68a8a', '#94607f', '#4a3a63'],
  ['#bfe3ee', '#f0f8ee', '#ffffff', '#a5d2c8', '#68b0a0', '#35857c', '#1b5257'],
  ['#2c2f6b', '#b48ac2', '#fdf0d5', '#8a73b5', '#5d549c', '#3a3a78', '#1f2250'],
  ['#c9dcfb', '#f2f5ff', '#ffd98a', '#b1c3ee', '#839fdc', '#5273bd', '#2c4486'],
  ['#fbe7a6', '#fff9e3', '#f5a43a', '#d9d79b', '#a7b972', '#6b9257', '#38603f'],
  ['#f7c5cf', '#fdeee6', '#ffffff', '#e9a9b4', '#cf7c93', '#9c5076', '#592f57'],
] as const;

export function hashOf(text: string): number {
  return [...text].reduce(
    (hash, c) => Math.imul(hash ^ c.charCodeAt(0), 16777619) >>> 0,
    2166136261,
  );
}

/** A mountain view as SVG, always the same for one name, so that the example ships no photos. */
export function cover(name: string): string {
  let state = hashOf(name);
  const [sky, horizon, sun, ...ridges] = PALETTES[state % PALETTES.length]!;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;

  const ridge = (fill: string, depth: number) => {
    const points = [];
    for (let x = -60, peak = depth % 2; x < 1400; x += 50 + random() * 110, peak = 1 - peak) {
      const y = 290 + depth * 62 - peak * (90 - depth * 18) * (0.35 + random()) + random() * 26;
      points.push(`${Math.round(x)},${Math.round(y)}`);
    }
    return `<polygon fill="${fill}" points="-60,600 ${points.join(' ')} 1400,600"/>`;
  };
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1200 600" width="1200" height="600">
  <linearGradient id="sky" x2="0" y2="1"><stop stop-color="${sky}"/><stop offset=".55" stop-color="${horizon}"/></linearGradient>
  <rect width="1200" height="600" fill="url(#sky)"/>
  <circle cx="${Math.round(430 + random() * 340)}" cy="205" r="48" fill="${sun}"/>
  ${ridges.map(ridge).join('')}
</svg>`;
}
