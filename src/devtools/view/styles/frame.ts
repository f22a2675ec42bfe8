/** The colours, the launcher, the drawer with its header, and the controls. */
export const FRAME_STYLES = `
:host { all: initial; display: block; }
@media print { :host { display: none; } }
* { box-sizing: border-box; margin: 0; min-width: 0; }

.panel, .launcher {
  color-scheme: light dark;
  --surface: light-dark(#fff, #121817);
  --raised: light-dark(#f5f7f6, #19211f);
  --hover: light-dark(#eef2f1, #202a28);
  --line: light-dark(#e3e8e6, #27312f);
  --edge: light-dark(#c6cfcc, #3d4b49);
  --text: light-dark(#14201e, #e6eeec);
  --muted: light-dark(#5b6a67, #94a4a1);
  --accent: light-dark(#0a7264, #4fd6bf);
  --blue: light-dark(#1d5fd0, #7db1ff);
  --violet: light-dark(#7440c9, #bfa1ff);
  --amber: light-dark(#8f5700, #f0bb62);
  --red: light-dark(#b92b3d, #ff8f9b);
  --mono: 11.5px/1.65 'JetBrains Mono', ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  position: fixed;
  z-index: 2147483000;
  direction: ltr;
  background: var(--surface);
  color: var(--text);
  font: 12.5px/1.45 Inter, system-ui, sans-serif;
  scrollbar-color: var(--edge) transparent;
}

[data-tone] { --tone: var(--muted); }
[data-tone=network], [data-tone=fetching], [data-tone=sending] { --tone: var(--blue); }
[data-tone=L1], [data-tone=L2], [data-tone=fresh], [data-tone=normal] { --tone: var(--accent); }
[data-tone=shared], [data-tone=optimistic] { --tone: var(--violet); }
[data-tone=retried], [data-tone=stale], [data-tone=paused], [data-tone=slow] { --tone: var(--amber); }
[data-tone=failed], [data-tone=failing], [data-tone=offline] { --tone: var(--red); }

button, input, textarea { font: inherit; color: inherit; }
button { padding: 0; border: 0; background: none; cursor: pointer; }
:focus-visible, .switch label:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: -2px; }
.scroll { overflow: auto; min-height: 0; overscroll-behavior: contain; scrollbar-width: thin; }

.logo { width: 20px; height: 20px; flex: none; fill: none; }
.logo rect { fill: #0b7a6b; }
.logo circle { stroke: #fff; stroke-width: 2.2; }

.launcher {
  inset: auto 16px 16px auto; display: flex; align-items: center; gap: 6px; padding: 5px;
  border: 1px solid var(--edge); border-radius: 14px; box-shadow: 0 4px 16px #0003;
}
.launcher .logo { width: 30px; height: 30px; }
.launcher .badge { margin-right: 4px; }

.panel {
  inset: auto 0 0; display: flex; flex-direction: column;
  border-top: 1px solid var(--edge); box-shadow: 0 -8px 28px light-dark(#14201e14, #0007);
}
.resizer { position: absolute; inset: -5px 0 auto; height: 9px; cursor: ns-resize; touch-action: none; }
.resizer:hover, .resizer:focus-visible { outline: 0; background: linear-gradient(var(--accent) 0 0) 0 3px / 100% 3px no-repeat; }

.masthead {
  display: flex; flex: none; align-items: center; gap: 0 8px; padding: 0 8px 0 14px;
  background: var(--raised); border-bottom: 1px solid var(--line);
}
.brand { display: flex; flex: none; align-items: center; gap: 8px; margin-right: 10px; font-weight: 650; }
.tabs { display: flex; flex: 1; overflow-x: auto; scrollbar-width: none; }
.tabs button { display: flex; flex: none; align-items: center; gap: 6px; height: 40px; padding: 0 12px; color: var(--muted); font-weight: 550; }
.tabs button:hover { color: var(--text); }
.tabs [aria-selected=true] { color: var(--text); box-shadow: inset 0 -2px var(--accent); }
.total { padding: 0 6px; border-radius: 9px; background: var(--line); font-size: 11px; font-variant-numeric: tabular-nums; }

.caption { color: var(--muted); font-size: 11px; font-weight: 600; }
.switch { display: flex; flex: none; padding: 2px; border: 1px solid var(--line); border-radius: 8px; background: var(--surface); }
.switch label { position: relative; padding: 2px 10px; border-radius: 5px; color: var(--muted); font-weight: 550; }
.switch label:hover { color: var(--text); }
.switch label:has(:checked) { background: color-mix(in srgb, var(--tone) 13%, transparent); color: var(--tone); }
.switch input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; cursor: pointer; }

.icon { display: grid; flex: none; place-items: center; width: 28px; height: 28px; border-radius: 6px; color: var(--muted); }
.icon:hover, .button:enabled:hover { background: var(--hover); color: var(--text); }
.icon svg { width: 16px; fill: none; stroke: currentColor; stroke-width: 1.6; stroke-linecap: round; stroke-linejoin: round; }
.button { flex: none; height: 26px; padding: 0 11px; border: 1px solid var(--edge); border-radius: 6px; font-weight: 550; }
.button:focus-visible { outline-offset: 1px; }
.button:disabled { opacity: .45; cursor: not-allowed; }
.button.primary, .button.primary:enabled:hover { border-color: transparent; background: var(--accent); color: var(--surface); }
.search, textarea { border: 1px solid var(--edge); border-radius: 6px; background: var(--surface); }
.search { flex: 0 1 260px; height: 26px; padding: 0 9px; }
::placeholder { color: var(--muted); }

.badge {
  flex: none; padding: 1px 7px; border-radius: 5px; font-size: 11px; font-weight: 600;
  background: color-mix(in srgb, var(--tone) 12%, transparent); color: var(--tone);
}
.view { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); flex: 1; min-height: 0; }

@media (max-width: 900px) { .caption { display: none; } }
@media (max-width: 720px) {
  .masthead { flex-wrap: wrap; padding: 7px 8px 0 12px; }
  .brand { flex: 1; margin: 0; }
  .switch label { padding: 3px 7px; }
  .tabs { flex-basis: 100%; order: 1; justify-content: space-between; }
  .tabs button { height: 38px; padding: 0 4px; gap: 4px; }
  .total { padding: 0; background: none; color: var(--muted); }
}
@media (max-width: 380px) { .brand span { display: none; } }
`;
