export const STYLES = `
@font-face { font-family: Inter; font-weight: 400; font-display: swap; src: url(font/400); }
@font-face { font-family: Inter; font-weight: 600; font-display: swap; src: url(font/600); }

:root {
  color-scheme: light dark;
  --page: #f7f7f5; --card: #fff; --well: #f2f2ef; --line: #e4e4df; --edge: #cfcfc8;
  --ink: #19191d; --muted: #63636b; --accent: #ffd84d; --focus: #2563eb;
  --good: #15703f; --good-soft: #e3f5ea; --bad: #b4232f; --bad-soft: #fdf0f0;
  --warn: #7a4d00; --warn-soft: #fdf4dc;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #111114; --card: #1a1a1f; --well: #232329; --line: #2b2b32; --edge: #44444e;
    --ink: #f2f2f4; --muted: #a2a2ad; --focus: #8ab4ff;
    --good: #6fdca0; --good-soft: #15301f; --bad: #ff9da4; --bad-soft: #2e181b;
    --warn: #f3cd7a; --warn-soft: #2d2513;
  }
}

* { box-sizing: border-box; margin: 0; }
body { background: var(--page); color: var(--ink); font: 15px/1.5 Inter, system-ui, sans-serif; text-rendering: geometricPrecision; }
h1, h2, h3, strong { font-weight: 600; overflow-wrap: anywhere; }
h1 { font-size: 34px; line-height: 1.15; letter-spacing: -0.03em; }
h2 { font-size: 17px; line-height: 1.3; letter-spacing: -0.015em; }
h3 { margin: 20px 0 8px; color: var(--muted); font-size: 13px; }
a { color: inherit; text-decoration: none; }
ul, ol { padding: 0; list-style: none; }
code, pre { font: 13px/1.55 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: 2px; }
.icon { flex: none; width: 18px; height: 18px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.icon-play { fill: currentColor; }

.masthead, main { max-width: 1200px; margin: 0 auto; padding: 0 32px; }
.masthead { display: flex; padding-top: 24px; }
.masthead a { display: flex; align-items: center; gap: 10px; border-radius: 8px; font-weight: 600; letter-spacing: -0.01em; }
main { padding-top: 44px; padding-bottom: 80px; }
.lede { margin: 6px 0 28px; color: var(--muted); font-size: 17px; }
.card { border: 1px solid var(--line); border-radius: 14px; background: var(--card); }

.button, ::file-selector-button { border: 1px solid var(--edge); border-radius: 9px; background: var(--card); color: var(--ink); font: inherit; cursor: pointer; }
.button { display: inline-flex; flex: none; align-items: center; justify-content: center; gap: 6px; min-height: 40px; padding: 0 16px; font-size: 14px; font-weight: 600; }
.button:hover { background: var(--well); }
.button .icon { width: 16px; height: 16px; margin-left: -3px; }
.button.primary { border-color: transparent; background: var(--accent); color: #19191d; }
.button.primary:hover { background: #ffcd1f; }
.button.quiet { border-color: transparent; color: var(--muted); }
.actions { display: flex; flex-wrap: wrap; gap: 10px; margin-top: 12px; }

.demos { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 330px), 1fr)); gap: 20px; }
.demos:has(> :is(:nth-child(2), :nth-child(4)):last-child) { grid-template-columns: repeat(auto-fill, minmax(min(100%, 400px), 1fr)); }
.demo { display: flex; flex-direction: column; min-width: 0; }
.screen { display: block; width: 100%; aspect-ratio: 16 / 9; border-radius: 13px 13px 0 0; background: #17171b; object-fit: contain; }
.blank { display: grid; place-items: center; padding: 28px; overflow: hidden; background: radial-gradient(120% 130% at 20% 0%, #4b4b6e, #22222d 70%); }
.demo:nth-child(3n + 2) .blank { background: radial-gradient(120% 130% at 20% 0%, #2f6163, #1b2629 70%); }
.demo:nth-child(3n) .blank { background: radial-gradient(120% 130% at 20% 0%, #75485a, #2b2027 70%); }
.blank p { max-height: 100px; padding: 10px 16px; overflow: hidden; border-radius: 10px; background: #0e0e11; color: var(--accent); font-weight: 600; text-align: center; text-wrap: balance; overflow-wrap: anywhere; }
.about { display: flex; flex: 1; flex-direction: column; gap: 6px; padding: 18px 20px 16px; border-top: 1px solid var(--line); }
.facts { display: flex; flex-wrap: wrap; gap: 2px 16px; color: var(--muted); font-size: 14px; }
.facts span { display: flex; align-items: center; gap: 5px; }
.facts .icon { width: 16px; height: 16px; }
.assets { display: flex; flex-wrap: wrap; gap: 6px; margin-top: 4px; }
.assets a { padding: 4px 11px; border: 1px solid var(--edge); border-radius: 20px; font-size: 13px; font-weight: 600; }
.assets a:hover { background: var(--well); }
.about footer { display: flex; align-items: center; gap: 6px; margin-top: auto; padding-top: 6px; }
.description { overflow-wrap: anywhere; }
.about footer code { margin-right: auto; padding: 3px 8px; overflow: hidden; border-radius: 6px; background: var(--well); color: var(--muted); text-overflow: ellipsis; white-space: nowrap; }
.cautions { display: flex; gap: 8px; margin-top: 6px; padding: 10px 12px; border-radius: 9px; background: var(--warn-soft); color: var(--warn); font-size: 13px; }
.broken { grid-column: 1 / -1; order: 1; gap: 12px; padding: 18px 20px 20px; }
.broken h2 { display: flex; align-items: center; gap: 8px; }
.broken .icon { color: var(--bad); }
.error { padding: 14px 16px; overflow-x: auto; border-radius: 9px; background: var(--bad-soft); color: var(--bad); white-space: pre-wrap; }
.error code { white-space: pre; }
.empty { padding: 64px 24px; border: 1px dashed var(--edge); text-align: center; }
.empty p { max-width: 440px; margin: 8px auto 0; color: var(--muted); }

.topic { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); align-items: start; gap: 16px 56px; margin-top: 48px; padding-top: 40px; border-top: 1px solid var(--line); }
.topic > header p { margin-top: 6px; color: var(--muted); }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 10px 14px; padding: 14px 20px; }
.row + .row { border-top: 1px solid var(--line); }
p.row { display: block; color: var(--muted); }
.row > :is(p, label) { display: grid; flex: 1 1 150px; min-width: 0; }
.row > .icon, .row p code { color: var(--muted); }
.row code { overflow-wrap: anywhere; }
.row input { width: 100%; margin-top: 4px; color: var(--muted); font: inherit; font-size: 13px; }
::file-selector-button { margin-right: 10px; padding: 4px 10px; border-radius: 7px; }
.runs .row { justify-content: space-between; padding-block: 10px; }
.runs .row:hover code { text-decoration: underline; }
.snippet { padding: 16px 20px; white-space: pre-wrap; overflow-wrap: anywhere; user-select: all; }
.status { display: inline-flex; align-items: center; gap: 5px; padding: 3px 10px 3px 8px; border-radius: 20px; background: var(--well); font-size: 13px; font-weight: 600; }
.status .icon { width: 15px; height: 15px; }
.status.done { background: var(--good-soft); color: var(--good); }
.status.failed { background: var(--bad-soft); color: var(--bad); }

.notice { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; max-width: 640px; margin: 6vh auto 0; padding: 36px; }
.notice h1, .run h1 { font-size: 26px; }
.notice p { color: var(--muted); overflow-wrap: anywhere; }
.notice p code { padding: 2px 6px; border-radius: 5px; background: var(--well); color: var(--ink); }
.eyebrow { font-size: 13px; font-weight: 600; }

.run { display: grid; grid-template-columns: minmax(0, 1fr); gap: 20px; max-width: 860px; margin: 0 auto; }
.run > header { display: flex; flex-wrap: wrap; align-items: center; gap: 12px 14px; }
.run > header .button { margin-left: auto; }
.run > p { color: var(--muted); }
.warnings .error { background: var(--warn-soft); color: var(--warn); }
.day { display: grid; grid-template-columns: 150px minmax(0, 1fr); gap: 6px 16px; padding: 14px 20px; }
.day + .day { border-top: 1px solid var(--line); }
.day h2 { font-size: 14px; line-height: 26px; }
.day li { display: flex; align-items: baseline; gap: 14px; font-size: 14px; line-height: 26px; }
.day :is(time, span) { color: var(--muted); }
.day time { font-variant-numeric: tabular-nums; }
.day span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

.exported { max-width: 720px; margin: 0 auto; }
.guide { margin-top: 32px; font-size: 16px; overflow-wrap: anywhere; }
.guide :is(p, li, pre) { margin-top: 14px; }
.guide h2 { margin-top: 40px; font-size: 23px; }
.guide ol { padding-left: 28px; list-style: decimal; }
.guide img { display: block; max-width: 100%; max-height: 80vh; margin-bottom: 24px; border: 1px solid var(--edge); border-radius: 10px; }
.guide :is(pre, :not(pre) > code) { padding: 2px 6px; border-radius: 6px; background: var(--line); white-space: pre-wrap; }
.guide pre { padding: 12px 14px; }
.shots { margin-top: 24px; }
.shots img { display: block; width: 100%; margin-bottom: 6px; aspect-ratio: 16 / 9; object-fit: scale-down; }

@media (max-width: 760px) {
  .masthead, main { padding-inline: 16px; }
  main { padding-top: 28px; }
  h1 { font-size: 28px; }
  .topic, .day { grid-template-columns: minmax(0, 1fr); }
  .notice { margin-top: 0; padding: 24px 20px; }
  .notice .button { flex: 1 0 100%; }
  .button { min-height: 44px; }
  .row > label + * + .button, .run > header .button { flex: 1 0 100%; }
}
`;
