/** The lists of requests and entries, and the pane of details beside them. */
export const TABLE_STYLES = `
.split { position: relative; display: flex; }
.main { container-type: inline-size; display: flex; flex: 1; flex-direction: column; }
.toolbar { display: flex; flex: none; align-items: center; gap: 12px; height: 40px; padding: 0 14px; }
.summary { flex: 1; overflow: hidden; color: var(--muted); text-overflow: ellipsis; white-space: nowrap; }

.table { --row: 28px; display: flex; flex: 1; flex-direction: column; min-height: 0; }
.table .scroll { flex: 1; overflow-anchor: none; }
.table .scroll, .headings { scrollbar-gutter: stable; scrollbar-width: thin; }
.rows { height: calc(var(--total) * var(--row)); padding-top: calc(var(--first) * var(--row)); }
.row {
  display: grid; grid-template-columns: var(--columns); align-items: center; gap: 0 16px;
  height: var(--row); padding: 0 14px; white-space: nowrap; font-variant-numeric: tabular-nums; cursor: default;
}
.rows .row { box-shadow: inset 0 -1px color-mix(in srgb, var(--line) 55%, transparent); }
.rows .row:hover { background: var(--raised); }
.rows .row[aria-selected=true] { background: color-mix(in srgb, var(--accent) 9%, transparent); box-shadow: inset 2px 0 var(--accent); }
.headings { flex: none; height: 26px; overflow: hidden; border-block: 1px solid var(--line); color: var(--muted); font-size: 11px; font-weight: 600; }
.requests .row { --columns: minmax(200px, 3fr) 176px 40px 56px minmax(150px, 2fr) minmax(140px, 3.4fr); }
.cache .row { --columns: minmax(0, 1fr) 84px 64px 64px 76px; }

.request { display: flex; align-items: baseline; gap: 8px; white-space: nowrap; }
.verb { flex: none; min-width: 36px; color: var(--muted); font: var(--mono); font-size: 10.5px; font-weight: 700; }
.address { font: var(--mono); }
.name { flex-shrink: 3; color: var(--muted); }
.address, .name, .why { overflow: hidden; text-overflow: ellipsis; }
.marks { display: flex; gap: 4px; }
.status, .time, .left, .size, .hooks { text-align: right; }
.time, .why, .size, .hooks { color: var(--muted); }

.track { position: relative; height: 100%; margin-right: 4px; border-left: 1px solid var(--line); }
.bar {
  position: absolute; top: calc(50% - 4px); left: calc(var(--from) * 100%); height: 8px;
  width: max(4px, (var(--to) - var(--from)) * 100%); border-radius: 2px; background: var(--tone);
}
.bar[data-tone=shared], .bar[data-tone=waiting] { opacity: .5; }
.bar.whole { top: calc(50% - 1px); height: 2px; opacity: .4; }
@media (prefers-reduced-motion: no-preference) { .running { animation: pulse .8s infinite alternate; } }
@keyframes pulse { to { opacity: .55; } }

.details { display: flex; flex: 0 0 clamp(320px, 36%, 560px); flex-direction: column; border-left: 1px solid var(--line); background: var(--surface); }
.details > header { display: flex; flex: none; align-items: center; justify-content: space-between; height: 41px; padding: 0 8px 0 14px; border-bottom: 1px solid var(--line); }
.details > .scroll { display: flex; flex: 1; flex-direction: column; gap: 12px; padding: 12px 14px; }
.details h3 { margin-bottom: 4px; }

@container (max-width: 960px) {
  .requests .row { --columns: minmax(0, 3fr) 176px 40px 56px minmax(80px, 2fr); }
  .why { display: none; }
}
@container (max-width: 600px) {
  .table { --row: 50px; }
  .headings, .requests .summary { display: none; }
  .table .scroll { border-top: 1px solid var(--line); }
  .search { flex: 1; }
  .summary { flex: none; }
  .row { align-content: center; gap: 3px 10px; }
  .requests .row { --columns: 170px minmax(0, 1fr) 28px 52px; }
  .requests .row .request { grid-column: 1 / 3; }
  .requests .row .marks { grid-area: 2 / 1; }
  .track { grid-area: 2 / 2 / 3 / 5; border: 0; }
  .cache .row { --columns: minmax(0, 1fr) 64px 60px 60px; }
  .cache .row .request { grid-column: 1 / -1; }
}
@media (max-width: 720px) { .details { position: absolute; inset: 0; border: 0; } }
`;
