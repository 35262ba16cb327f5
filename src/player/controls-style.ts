/** Icons are drawn with gradients and clips: a Content-Security-Policy may forbid any image. */
export const CONTROLS_STYLE = `
.bar, .panel {
  position: absolute; z-index: 100; box-sizing: border-box; pointer-events: auto;
  color: #f4f4f6; background: #111115; border: 1px solid #ffffff29;
  box-shadow: 0 8px 28px #00000040;
  font: 500 13px/1.45 Inter, system-ui, sans-serif;
}
button, a {
  all: unset; position: relative; box-sizing: border-box; border-radius: 99px; cursor: pointer;
  text-align: center; white-space: nowrap;
}
button:hover, a:hover { background: #ffffff24; }
:focus-visible { outline: 2px solid #ffdf52; outline-offset: 2px; }

.bar {
  right: 16px; bottom: 16px; display: flex; align-items: center; gap: 2px; padding: 3px;
  border-radius: 99px; font-variant-numeric: tabular-nums;
}
.bar.aside { right: auto; left: 16px; }
@media (max-width: 1279px) { .bar { top: 12px; bottom: auto; } }
.bar button, .close { width: 32px; height: 32px; }
.bar .speed { width: 38px; }
.count { padding: 0 2px 0 6px; color: #b4b4c0; font-size: 12px; }
.progress { width: 44px; height: 4px; border-radius: 2px; overflow: hidden; background: #ffffff33; }
.progress i { display: block; height: 100%; background: #ffdf52; transition: width 0.3s; }

.play::before, .pause::before, .close::before, .close::after {
  content: ''; position: absolute; inset: 0; margin: auto; width: 10px; height: 12px;
  background: currentColor;
}
.play::before { clip-path: polygon(0 0, 100% 50%, 0 100%); left: 3px; }
.pause::before { background: linear-gradient(90deg, currentColor 35%, #0000 0 65%, currentColor 0); }
.close::before, .close::after { width: 14px; height: 2px; border-radius: 1px; rotate: 45deg; }
.close::after { rotate: -45deg; }

.panel {
  left: 50%; bottom: 32px; translate: -50%; width: min(420px, 100% - 24px);
  padding: 20px 22px 22px; border-radius: 16px; user-select: text; animation: arrive 0.3s ease-out;
}
/* While the demo is on, a subtitle may be below. */
.bar ~ .panel { bottom: 140px; }
@keyframes arrive { from { opacity: 0; transform: translateY(10px); } }
h2 { margin: 0 28px 4px 0; font-size: 17px; font-weight: 600; }
.failed h2 { color: #ff8a93; }
p {
  margin: 0; max-height: 40vh; overflow: auto; overflow-wrap: anywhere; white-space: pre-wrap;
  color: #c3c3cd; font-size: 14px; font-weight: 400;
}
.actions { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 18px; }
.actions > * { padding: 9px 18px; font-size: 14px; font-weight: 600; background: #ffffff1a; }
.actions > :first-child { color: #111115; background: #ffdf52; }
.panel .close { position: absolute; top: 14px; right: 14px; color: #b4b4c0; }
@media (prefers-reduced-motion: reduce) { * { animation: none !important; transition: none !important; } }
`;
