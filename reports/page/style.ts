export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f6f7f9; --rule: #dfe3e8; --ink: #1b2129; --faint: #59636f; --accent: #2563c9;
  --fail: #c22a2a; --unknown: #8f5f00; --as-expected: #7a48c2; --pass: #17753d; --note: #3f6c94; --skipped: #66707b;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #11151b; --panel: #1a2029; --rule: #2e3743; --ink: #e4e8ee; --faint: #9aa5b3; --accent: #74a9ff;
    --fail: #ff8078; --unknown: #e8b749; --as-expected: #c3a1fa; --pass: #5fcd88; --note: #8db6dc; --skipped: #8f99a6;
  }
}
.fail { --tone: var(--fail) } .unknown { --tone: var(--unknown) } .as-expected { --tone: var(--as-expected) }
.pass { --tone: var(--pass) } .note { --tone: var(--note) } .skipped { --tone: var(--skipped) }

* { box-sizing: border-box }
[hidden] { display: none !important }
body {
  max-width: 76rem; margin: 0 auto; padding: 2rem 1.5rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; letter-spacing: -.01em }
h2 { margin: 2rem 0 .6rem; font-size: 1.2rem }
h3 { margin: 1.4rem 0 .5rem; font-size: .95rem; color: var(--faint) }
p { margin: .25rem 0 }
a { color: var(--accent); text-decoration: none }
a:hover { text-decoration: underline }
i { font-style: normal }
sub { line-height: 0 }
code { font: .85em/1.5 var(--mono) }
small, .hint, dt, footer, figure p { color: var(--faint) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px }

header { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr)); gap: 1rem 2rem; align-items: center }
.verdict { padding: .8rem 1.1rem 1rem; border-radius: 10px; background: color-mix(in srgb, var(--tone) 9%, var(--paper)) }
.verdict p { margin: 0 0 .6rem }
.verdict strong { display: block; font-size: 1.5rem; color: var(--tone) }
.verdict strong i { margin-right: .4em }
.shares { display: flex; gap: 2px; height: 8px }
.shares i { min-width: 6px; border-radius: 2px; background: var(--tone) }
.shares .note, .shares .skipped { opacity: .4 }
nav { display: flex; flex-wrap: wrap; gap: .3rem 1.4rem; margin-top: 1rem; padding-bottom: .6rem; border-bottom: 1px solid var(--rule) }
footer { margin-top: 3rem; border-top: 1px solid var(--rule); font-size: .88rem }
footer h2 { margin-top: 1rem; font-size: 1em }

.badge { display: inline-flex; gap: .45em; align-items: baseline; font-size: .85rem; font-weight: 600; color: var(--tone); overflow-wrap: normal }
.badge i, .matrix td a {
  display: block; flex: none; width: 20px; border-radius: 4px; font-size: 12px; line-height: 20px; font-weight: 700; text-align: center;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 16%, var(--paper));
}
.badge.fail i, .badge.unknown i, .matrix td a.fail, .matrix td a.unknown { color: var(--paper); background: var(--tone) }
.badge.skipped i, .matrix td a.skipped { background: var(--panel) }
.legend { display: flex; flex-wrap: wrap; gap: .3rem 1.1rem }

.list { border: 1px solid var(--rule); border-radius: 8px; overflow: hidden }
.list > details + details { border-top: 1px solid var(--rule) }
summary { cursor: pointer }
.list > details > summary { display: grid; gap: 0 1rem; align-items: baseline; position: relative; padding: .45rem 2rem .45rem .8rem }
.list > details > summary::-webkit-details-marker { display: none }
.list > details > summary::after { content: "›"; position: absolute; top: .4rem; right: .8rem; color: var(--faint) }
.list > details[open] > summary::after { rotate: 90deg }
.list > details > summary:hover, .finding[open], .job[open] > summary { background: var(--panel) }
.finding > summary { grid-template-columns: 6.5rem 16.5rem 4.8rem 1fr }
.finding b { font: 600 .85rem var(--mono) }
.finding b a { display: block; font-weight: 400 }
.finding > dl { margin: 0; padding: .2rem 2rem .8rem .8rem }
.job > summary { grid-template-columns: 8rem 1fr 1.2fr 3.5rem }
.job > summary small { text-align: right }
.job .body { padding: .8rem .8rem 1.2rem }
.more { margin-top: .5rem }
.finding > .more { margin: 0 .8rem .8rem }
.more > summary { margin-bottom: .5rem; color: var(--accent) }
dl { display: grid; grid-template-columns: 6.5rem 1fr; gap: .3rem 1rem; margin: .5rem 0; align-items: baseline }
dt { font-size: .85rem }
dd { margin: 0 }
input { width: min(100%, 20rem); margin-bottom: .6rem; padding: .4rem .7rem; border: 1px solid var(--rule); border-radius: 6px; background: none; color: inherit; font: inherit }

.scroll { overflow-x: auto; overflow-wrap: normal }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline }
thead th { font-weight: 500; color: var(--faint) }
.matrix th, .matrix td { padding: 1px; border: 0; vertical-align: middle; font-weight: 400 }
.matrix .gap { min-width: 9px }
.matrix thead th { vertical-align: bottom; font-size: .75rem; line-height: 20px }
.matrix thead span { display: block; margin: 0 auto; padding-top: 4px; writing-mode: vertical-rl; rotate: 180deg; white-space: nowrap }
.matrix .group { border-top: 1px solid var(--faint); font-size: .7rem; font-weight: 600; text-align: center }
.matrix tbody th { position: sticky; left: 0; padding-right: .5rem; background: var(--paper); line-height: 1.2 }
.matrix tbody th a { display: block; width: max-content; max-width: min(22rem, 36vw); overflow-wrap: anywhere }
.matrix tbody tr:hover > * { background: var(--panel) }
.matrix td a { margin: auto }

.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); gap: 1.2rem 2rem }
.gallery { grid-template-columns: repeat(auto-fill, minmax(min(45%, 14rem), 1fr)); gap: 1rem; margin-top: .7rem }
#batteries .figures { grid-template-columns: minmax(0, 48rem) }
figure { margin: 0; font-size: .88rem }
figure p { font-size: .8rem }
figure img { display: block; margin-top: .3rem; border: 1px solid var(--rule) }
figure svg { --plot-background: var(--paper) !important }
.pairs { width: 100%; max-width: 258px; aspect-ratio: 1; image-rendering: pixelated }
.gallery figure { display: flex; flex-direction: column }
.gallery figure p { margin: 0 }
.gallery .pairs { order: -1; max-width: none; margin-bottom: .3rem; image-rendering: auto }
.gallery .coarse { image-rendering: pixelated }
.planes { width: 100%; min-height: 6rem; image-rendering: pixelated }

@media screen and (max-width: 52rem) {
  body { padding: 1.2rem .9rem }
  .finding > summary, .job > summary { grid-template-columns: 1fr auto }
  .list > details > summary > :is(b, span:not(.badge)) { grid-column: 1 / -1 }
  .list > details > summary > small { grid-area: 1 / 2 }
  dl { grid-template-columns: 1fr; gap: 0 }
  dd { margin-bottom: .4rem }
  #changes thead { display: none }
  #changes tr { display: block; padding: .45rem 0; border-bottom: 1px solid var(--rule) }
  #changes td { display: block; padding: 0; border: 0; overflow-wrap: anywhere }
}
@media print {
  html { font-size: 12px; color-scheme: light; print-color-adjust: exact }
  body { padding: 0; font-size: 11px }
  nav, input, .list > details > summary::after { display: none }
  h2, h3 { break-after: avoid }
  figure, tr, .finding, footer { break-inside: avoid }
  .scroll, .list { overflow: visible }
  .matrix { zoom: .75 }
}
`;
