// A figure is { name, value, unit, baseline?, cost? }. `baseline` is in the same unit, from the
// same minute. `cost` is what to compare between two sizes of site, if that is not `value`.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

const rounded = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 })
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`)

export function printHeading(posts) {
  console.log(`\n| At ${posts.toLocaleString('en')} posts | Aerie | Baseline | Ratio |`)
  console.log('|---|---:|---:|---:|')
}

export function printFigure({ name, value, unit, baseline }) {
  const shown = (number) => `${rounded(number)} ${unit}`
  if (baseline === undefined) return printRow(name, shown(value), '', '')
  const ratio = value / baseline
  const share = unit === '/s' ? `${(ratio * 100).toFixed(1)}%` : ratio.toFixed(2)
  printRow(name, shown(value), shown(baseline), share)
}

export function printGrowth(small, large) {
  console.log('\n| With ten times the posts | Times the cost |\n|---|---:|')
  const costOf = ({ cost, value }) => cost ?? value
  for (const figure of large) {
    const before = small.find(({ name }) => name === figure.name)
    printRow(figure.name, (costOf(figure) / costOf(before)).toFixed(2))
  }
}
