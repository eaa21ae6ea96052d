export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fbf8f2; --raised: #fffefb; --tint: #f1ebdf; --line: #ded6c6; --edge: #8f8878;
  --ink: #1f2a33; --muted: #59626a; --accent: #a2401a;
  --get: #1c6140; --post: #1d569b; --put: #7d5200; --delete: #ab2a2a;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, monospace;
  scroll-padding-top: 1.5rem;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #141a1f; --raised: #1a2229; --tint: #232d36; --line: #303c46; --edge: #6d7a85;
    --ink: #e9e5dc; --muted: #a5afb7; --accent: #f0a878;
    --get: #7fd1a4; --post: #8fbdf5; --put: #e6c070; --delete: #f59a94;
  }
}
* { box-sizing: border-box; margin: 0; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body {
  display: grid; grid-template-columns: 15rem minmax(0, 1fr);
  background: var(--paper); color: var(--ink); overflow-wrap: anywhere;
  font: 0.9375rem/1.55 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif;
}
a { color: var(--accent); text-underline-offset: 0.18em; }
code, pre, .type, .method, .self, .fields b { font-family: var(--mono); font-size: 0.8125rem; }
p code { padding: 0.1em 0.3em; border-radius: 0.25rem; background: var(--tint); }
h1, h2, .brand { font-family: 'Iowan Old Style', Palatino, Georgia, serif; font-weight: 600; }
h1 { font-size: 2.25rem; line-height: 1.2; letter-spacing: -0.02em; }
h1 small { color: var(--muted); font: 0.875rem var(--mono); letter-spacing: 0; }
h2 { font-size: 1.5rem; }
h3 { margin: 1.25rem 0 0.35rem; font-size: 0.875rem; }
h3 .type { margin-left: 0.4rem; font-weight: 400; }

header {
  position: sticky; top: 0; z-index: 1; display: flex; flex-direction: column; gap: 0.9rem;
  height: 100vh; padding: 1.5rem 1rem 0; border-right: 1px solid var(--line);
  background: var(--paper);
}
.brand { padding: 0 0.6rem; color: inherit; font-size: 1.25rem; text-decoration: none; }
input {
  width: 100%; padding: 0.4rem 0.6rem; border: 1px solid var(--edge); border-radius: 0.4rem;
  background: var(--raised); color: inherit; font: inherit; font-size: 1rem;
}
::placeholder { color: var(--muted); }
nav { overflow: auto; padding-bottom: 1rem; }
nav a {
  display: flex; justify-content: space-between; align-items: baseline; gap: 0.5rem;
  padding: 0.28rem 0.6rem; border-radius: 0.4rem; color: inherit; text-decoration: none;
}
nav small { flex: none; color: var(--muted); }
nav a:hover, summary:hover { background: var(--tint); }

main { max-width: 68rem; padding: 2.5rem 3rem 6rem; }
.introduction p { max-width: 44rem; margin-top: 0.75rem; }
section { margin-top: 2.5rem; }
section > p, .note, .type, .self, summary span, [role='status'] { color: var(--muted); }
.entries {
  margin-top: 0.9rem; overflow: clip; border: 1px solid var(--line); border-radius: 0.6rem;
  background: var(--raised);
}
details:not([hidden]) ~ details { border-top: 1px solid var(--line); }
summary {
  position: relative; display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.1rem 0.75rem;
  padding: 0.6rem 2.25rem 0.6rem 1rem; cursor: pointer; list-style: none;
}
summary::-webkit-details-marker { display: none; }
summary::after {
  content: ''; position: absolute; top: 1.05rem; right: 1.1rem; width: 0.45rem; height: 0.45rem;
  border: solid var(--edge); border-width: 0 1.5px 1.5px 0; rotate: -45deg;
}
[open] > summary { background: var(--tint); }
[open] > summary::after { rotate: 45deg; }
summary > code { max-width: calc(100% - 4.25rem); font-weight: 600; }
summary span { font-size: 0.875rem; }
.method + code + span { flex-basis: 100%; padding-left: 4.25rem; }
.method { width: 3.5rem; }
.get, .s2 { color: var(--get); }
.post, .s3 { color: var(--post); }
.put, .patch, .s4 { color: var(--put); }
.delete, .s5 { color: var(--delete); }

.inside { padding: 0.9rem 1rem 1.1rem; }
.inside > p { margin-bottom: 0.5rem; }
.curl {
  display: flex; align-items: start; gap: 0.75rem; margin-top: 0.75rem; padding: 0.75rem 0.9rem;
  border-radius: 0.4rem; background: var(--tint);
}
pre { flex: 1; align-self: center; white-space: pre-wrap; }
button {
  flex: none; padding: 0.2rem 0.7rem; border: 1px solid var(--edge); border-radius: 0.35rem;
  background: var(--raised); color: inherit; font: inherit; font-size: 0.8125rem; cursor: pointer;
}
.fields { padding: 0; list-style: none; }
.fields li { padding: 0.4rem 0; border-top: 1px solid var(--line); }
.fields .fields { margin-top: 0.3rem; padding-left: 0.9rem; border-left: 2px solid var(--line); }
.fields .fields li { padding: 0.15rem 0; border: 0; }
.fields b { margin-right: 0.3rem; }
.fields i { margin-left: 0.3rem; color: var(--muted); font-size: 0.75rem; }
.note { font-size: 0.875rem; }
.self { display: inline-block; margin-top: 0.75rem; }

@media (max-width: 50rem) {
  :root { scroll-padding-top: 7rem; }
  body { display: block; }
  header {
    display: grid; grid-template-columns: auto minmax(0, 1fr); align-items: center; gap: 0.3rem;
    height: auto; padding: 0.6rem 1rem 0 0.4rem; border: solid var(--line); border-width: 0 0 1px;
  }
  nav { display: flex; grid-column: 1 / -1; margin-right: -1rem; padding-bottom: 0.3rem; }
  nav a { flex: none; gap: 0.3rem; }
  main { padding: 1.5rem 1rem 4rem; }
  h1 { font-size: 1.75rem; }
  .curl { flex-direction: column; }
  pre { align-self: stretch; }
}
`
