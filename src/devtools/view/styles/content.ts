/** Trees, the editor, the graph, cards and empty states. */
export const CONTENT_STYLES = `
h3 { color: var(--muted); font-size: 11px; font-weight: 600; }
ol { padding: 0; list-style: none; }
.muted, .preview, time { color: var(--muted); }
.strong { color: var(--text); }
.danger { color: var(--red); }
.empty { flex: 1; align-content: center; padding: 20px; text-align: center; }
.empty strong { font-size: 13.5px; font-weight: 600; }
.empty p { margin-top: 2px; color: var(--muted); text-wrap: balance; }
.problem { padding: 6px 10px; border-radius: 6px; background: color-mix(in srgb, var(--red) 10%, transparent); color: var(--red); overflow-wrap: anywhere; }
.actions { display: flex; gap: 6px; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 4px 16px; overflow-wrap: anywhere; }
.facts dt { color: var(--muted); }

.tree, .code, textarea { font: var(--mono); font-variant-ligatures: none; }
.tree { padding: 5px 0; border-radius: 6px; background: var(--raised); }
.tree, .tree .line { white-space: pre-wrap; overflow-wrap: anywhere; }
.tree.plain { padding: 5px 10px; }
.tree:focus-visible { outline: 0; }
.tree:focus-visible [aria-selected=true] { outline: 2px solid var(--accent); outline-offset: -2px; border-radius: 4px; }
.line { position: relative; padding: 0 8px 0 calc(var(--level) * 14px + 8px); }
.line[aria-expanded] { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; cursor: pointer; }
.line:hover { background: var(--hover); }
.line[aria-expanded]::before {
  content: ''; position: absolute; top: 6px; margin-left: -11px; width: 6px; height: 7px;
  background: var(--muted); clip-path: polygon(0 0, 100% 50%, 0 100%);
}
.line[aria-expanded=true]::before { rotate: 90deg; }
.string { color: var(--accent); }
.number, .bigint { color: var(--blue); }
.boolean { color: var(--violet); }
.masked { color: var(--amber); }
.more { color: var(--accent); text-decoration: underline; cursor: pointer; }
.editor { display: flex; flex: 1; flex-direction: column; gap: 8px; }
textarea { flex: 1; min-height: 90px; padding: 6px 10px; resize: none; }

.columns { display: grid; grid-template: minmax(0, 1fr) / 1fr 1fr; }
.columns.invalidation { grid-template-columns: 1fr clamp(320px, 36%, 560px); }
.columns > section { display: flex; flex-direction: column; }
.columns > section + section { border-left: 1px solid var(--line); }
.columns h3 { padding: 12px 14px 8px; }

.graph {
  --row: 34px; display: grid; grid-template: auto calc(var(--rows) * var(--row)) / 1fr minmax(56px, .9fr) 1fr;
  gap: 2px 0; max-width: 720px; margin: auto; padding: 0 14px;
}
.graph > span { font-size: 11px; text-align: center; }
.graph > div { position: relative; }
.graph svg { width: 100%; height: 100%; overflow: visible; }
.graph path { fill: none; stroke: var(--accent); stroke-width: 1.75; vector-effect: non-scaling-stroke; }
.graph .declared { stroke: var(--muted); stroke-width: 1.25; stroke-dasharray: 4 4; }
.graph .patch { stroke-width: 2.5; stroke-dasharray: 0 5; stroke-linecap: round; }
.graph .dimmed { opacity: .25; }
.node {
  position: absolute; inset: calc(var(--at) * var(--row) + 4px) 0 auto; display: flex; align-items: center; gap: 6px;
  height: 26px; padding: 0 9px; border: 1px solid var(--edge); border-radius: 7px; background: var(--raised); font: var(--mono);
}
.node.fired { border-color: var(--accent); background: color-mix(in srgb, var(--accent) 8%, var(--surface)); }
.node span { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.node b { color: var(--accent); }
.node.read::before {
  content: ''; position: absolute; left: -8px; width: 7px; height: 8px;
  background: var(--muted); clip-path: polygon(0 0, 100% 50%, 0 100%);
}
.node.read.fired::before { background: var(--accent); }
.legend { padding: 8px 14px 12px; color: var(--muted); font-size: 11px; text-align: center; }
.refetches li { display: grid; grid-template-columns: 1fr auto; gap: 0 12px; padding: 6px 14px; border-top: 1px solid var(--line); }
.refetches p { grid-column: 1 / -1; padding-left: 44px; font-weight: 550; overflow-wrap: anywhere; }
time { font-size: 11px; font-variant-numeric: tabular-nums; }

.cards { display: grid; align-content: start; gap: 8px; grid-auto-rows: max-content; padding: 0 14px 14px; }
.cards li { display: grid; gap: 5px; padding: 8px 10px; border: 1px solid var(--line); border-radius: 8px; }
.cards header, .cards footer { display: flex; align-items: center; gap: 6px; }
.cards header > :first-child, .cards footer > :first-child { flex: 1; overflow-wrap: anywhere; }
.code { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
del, ins { padding: 1px 4px; border-radius: 4px; }
del > span, ins > span { color: inherit; }
del { color: var(--red); background: color-mix(in srgb, var(--red) 12%, transparent); }
ins { color: var(--accent); background: color-mix(in srgb, var(--accent) 14%, transparent); text-decoration: none; }

@media (max-width: 720px) {
  .columns { display: block; overflow: auto; overscroll-behavior: contain; }
  .columns .scroll { overscroll-behavior: auto; }
  .columns > section + section { border-left: 0; border-top: 1px solid var(--line); }
}
`;
