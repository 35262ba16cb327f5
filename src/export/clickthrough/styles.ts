import { contrast, inkOn } from '../../overlay/brand.js';
import type { Theme } from '../../overlay/look.js';

const STYLES = `
* { box-sizing: border-box; margin: 0; }
[hidden], p:empty { display: none !important; }
html, body { height: 100%; }
body { display: flex; flex-direction: column; overflow: hidden; background: var(--card); color: var(--card-ink); font: 15px/1.45 var(--font); -webkit-text-size-adjust: 100%; }
button, select { font: inherit; color: inherit; cursor: pointer; touch-action: manipulation; -webkit-tap-highlight-color: transparent; }
button { padding: 0; border: 0; background: none; }
svg { width: 20px; height: 20px; flex: none; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
:focus-visible { outline: 2px solid #fff; outline-offset: 2px; box-shadow: 0 0 0 6px #000; }
noscript img { max-width: 100%; }

#player { position: relative; display: flex; flex: 1; flex-direction: column; min-height: 0; background: var(--backdrop); }
#stage { position: relative; flex: 1; min-height: 0; overflow: hidden; overflow: clip; user-select: none; -webkit-user-select: none; }
#screen { position: absolute; overflow: hidden; box-shadow: 0 8px 40px #0005; }
#screen > * { position: absolute; pointer-events: none; }
.moves #screen, .moves #ring { transition: all .4s cubic-bezier(.3, 0, .2, 1); }
#ring, .spot { position: absolute; border-radius: 10px; }
#ring { border: 2.5px solid var(--accent); pointer-events: none; }
#ring.alone { box-shadow: 0 0 0 200vmax var(--dim); }

[data-hotspot]::after { content: ''; position: absolute; inset: 0; border-radius: inherit; animation: pulse 1.6s ease-out infinite; }
.spot { animation: appear .3s both; }
.moves .spot { animation-delay: .25s; }
.spot::before, .spot::after { content: ''; position: absolute; inset: var(--inset); border-radius: inherit; }
.spot::before { border: 2.5px solid var(--accent); box-shadow: 0 0 0 1px #fff9; }
#player:not(.typing) .spot:hover::before { background: color-mix(in srgb, var(--accent) 8%, transparent); }
.spot:focus-visible { outline: 0; box-shadow: none; }
.spot:focus-visible::before { outline: 2px solid #000; outline-offset: 2px; box-shadow: 0 0 0 2px #fff, 0 0 0 6px #fff; }
.typing .spot::after { animation: none; }
.waiting .spot, .waiting #ring { opacity: 0 !important; }
.missed [data-hotspot]::after { animation-duration: .45s; }

#callout { position: absolute; display: flex; flex-direction: column; gap: 10px; width: max-content; max-width: min(340px, 100% - 16px); padding: 13px 16px; border-radius: 12px; background: var(--callout); color: var(--callout-ink); box-shadow: 0 0 0 1px #ffffff59, 0 8px 28px #0005; overflow-wrap: anywhere; }
#callout[data-side]::before { content: ''; position: absolute; left: var(--tip-x); top: var(--tip-y); width: 12px; height: 12px; margin: -6px; border-radius: 2px; background: inherit; rotate: 45deg; }
#player:not(.docked) #callout:not([data-side], :has(button)) { pointer-events: none; }
#callout.free { flex-direction: row; align-items: center; gap: 18px; max-width: min(620px, 100% - 16px); }
#callout.bare { padding: 0; background: none; box-shadow: none; }
#words { display: grid; gap: 5px; max-height: 40vh; overflow: auto; }
.bare #words { display: none; }
#note { font-weight: 700; font-size: 16px; }
#subtitle { font-weight: 500; font-size: 16px; line-height: 1.4; }
#instruction { color: var(--callout-plain); font-size: 14px; }
#subtitle:not(:empty) + #instruction { opacity: .85; }
kbd { padding: 0 5px; border: 1px solid; border-radius: 5px; font: inherit; font-weight: 600; white-space: nowrap; }
.button { position: relative; display: inline-flex; flex: none; align-items: center; justify-content: center; align-self: flex-end; gap: 8px; min-height: 36px; padding: 0 16px; border-radius: 9px; background: var(--button); color: var(--button-ink); font-weight: 600; white-space: nowrap; }
.free .button { align-self: center; }
.button:hover { filter: brightness(1.1); }
.docked #callout { position: static; flex: none; flex-direction: row; align-items: center; justify-content: space-between; gap: 14px; width: auto; max-width: none; min-height: min(108px, 22vh); padding: 10px 16px; border-radius: 0; background: var(--callout); box-shadow: none; }
.docked #callout::before { display: none; }
.docked .button { align-self: center; min-height: 44px; margin-inline-start: auto; }

.card { position: absolute; inset: 0; display: flex; flex-direction: column; align-items: center; justify-content: center; justify-content: safe center; gap: min(16px, 2.5vh); padding: 16px 24px; overflow: auto; text-align: center; overflow-wrap: anywhere; isolation: isolate; animation: appear .25s; }
.card::before { content: ''; position: absolute; inset: 0; z-index: -1; background: var(--backdrop); opacity: .9; }
.carded #stage { filter: blur(5px); }
.card h2 { max-width: 22em; font-size: clamp(22px, 4.2vw, 44px); line-height: 1.15; letter-spacing: -.02em; text-wrap: balance; }
.card p { max-width: 36em; font-size: clamp(15px, 1.7vw, 19px); text-wrap: balance; }
.card #eyebrow { font-size: clamp(13px, 1.3vw, 16px); font-weight: 600; }
.card .button { --accent: var(--card-ink); align-self: center; min-height: 44px; margin: min(12px, 1vh) 0 0; padding: 0 24px; background: var(--card-ink); color: var(--card); }
.logo { box-sizing: content-box; height: min(48px, 9vh); max-width: 70%; object-fit: contain; border: 10px solid var(--plate); border-radius: 12px; background: var(--plate); }
.done { display: grid; flex: none; place-items: center; width: 48px; height: 48px; border: 2px solid; border-radius: 50%; }
.done svg { width: 26px; height: 26px; }

#bar { position: relative; display: flex; flex: none; align-items: center; height: 48px; padding: 4px 14px 0 4px; background: var(--card); font-size: 14px; }
#bar button { display: grid; flex: none; place-items: center; width: 44px; height: 44px; border-radius: 8px; }
#bar :focus-visible { outline-color: currentColor; outline-offset: -4px; box-shadow: none; }
#bar button:hover { background: #8883; }
#bar [aria-disabled=true] { opacity: .4; pointer-events: none; }
h1 { flex: 1; min-width: 0; margin: 0 8px; overflow: hidden; font: inherit; font-weight: 600; text-align: left; text-overflow: ellipsis; white-space: nowrap; }
select { min-width: 0; max-width: 42%; height: 36px; padding: 0 6px; border: 1px solid #8888; border-radius: 8px; background: var(--card); text-overflow: ellipsis; }
#count { flex: none; margin-left: 14px; font-variant-numeric: tabular-nums; }
#progress { position: absolute; inset: 0 0 auto; display: flex; gap: 3px; height: 4px; }
#progress i { background: linear-gradient(var(--rule), var(--rule)) 0 0 / var(--done, 0%) no-repeat #8886; transition: background-size .3s; }

@keyframes pulse { from { box-shadow: 0 0 0 0 color-mix(in srgb, var(--accent) 65%, transparent); } 80%, to { box-shadow: 0 0 0 16px transparent; } }
@keyframes appear { from { opacity: 0; } }
@media (prefers-reduced-motion: reduce) {
  *, ::before, ::after { animation: none !important; transition: none !important; }
  [data-hotspot]::after { box-shadow: 0 0 0 6px color-mix(in srgb, var(--accent) 35%, transparent); }
}
@media (forced-colors: active) { #callout, .button { border: 1px solid; } #progress { forced-color-adjust: none; } }
`;

/** WCAG's least for text. */
const READABLE = 4.5;

/** The viewer's styles in a demo's theme. Its colours have passed the schema, and its font is cleaned here. */
export function stylesFor(theme: Theme, plate = 'transparent'): string {
  const { subtitle, highlight, chapter, backdrop } = theme;
  const fonts = (theme.font ?? '')
    .split(',')
    .map((name) => name.replace(/[^\p{L}\p{N} _-]/gu, '').trim());
  const chosen = fonts.filter(Boolean).map((name) => (/^[a-z-]+$/.test(name) ? name : `"${name}"`));
  const plain = inkOn(subtitle.background);
  const isLegible = contrast(highlight.note, highlight.color) >= READABLE;
  const isOwnGround = backdrop?.includes(chapter.background);
  const variables = {
    font: [...chosen, 'Inter', 'system-ui', 'sans-serif'].join(', '),
    accent: highlight.color,
    dim: highlight.spotlight ? '#08080e80' : '#08080e2e',
    button: isLegible ? highlight.color : plain,
    'button-ink': isLegible ? highlight.note : inkOn(plain),
    callout: subtitle.background,
    'callout-ink': subtitle.color,
    'callout-plain': plain,
    card: chapter.background,
    'card-ink': chapter.color,
    rule: chapter.rule ?? highlight.color,
    backdrop: isOwnGround ? `linear-gradient(135deg, ${backdrop!.join(', ')})` : chapter.background,
    plate,
  };
  const declared = Object.entries(variables).map(([name, value]) => `--${name}: ${value};`);
  return `:root { ${declared.join(' ')} }${STYLES}`;
}
