import type { Command } from 'commander'
import type { Explanation } from '../plugins/explain.js'
import { siteCommand, type SiteFlags, withContent } from './site-command.js'
import { printable } from './terminal.js'

const VALUE_WIDTH = 100

export function explainCommand(): Command {
  return siteCommand('explain')
    .description('say why a path of the site shows what it shows')
    .argument('<path>', 'such as /docs/setup or /blog?page=2')
    .option('--json', 'print JSON, with every variable in full')
    .action((path: string, flags: SiteFlags & { json?: boolean }) =>
      withContent(flags, async (app) => {
        await app.register(import('../plugins/site-plugins.js'))
        await app.register(import('../plugins/explain.js'))
        const explanation = await app.explain(path)
        console.log(flags.json ? JSON.stringify(explanation, null, 2) : reportOf(explanation))
      }),
    )
}

function reportOf(explanation: Explanation): string {
  const { path, status, redirect, document, hidden, theme, templates, variables, error } =
    explanation
  const lines = [`${path} answers ${status}${redirect ? `, redirecting to ${redirect}` : ''}.`]
  if (explanation.servedBy) lines.push(`Not a page: it is served by ${explanation.servedBy}.`)
  if (document) lines.push(`Document: ${document}`)
  for (const { file, reason } of hidden) lines.push(`Not shown: ${file}: ${reason}`)
  if (error) lines.push(`Error: ${error}`)
  if (templates.length > 0) {
    lines.push('', `Templates, in ${theme}:`)
    for (const { file, exists } of templates)
      lines.push(`  ${exists ? 'used   ' : 'missing'}  ${file}`)
    lines.push('', 'Variables:')
    for (const [name, value] of Object.entries(variables)) {
      const json = JSON.stringify(value ?? null)
      lines.push(
        `  ${name}: ${json.length > VALUE_WIDTH ? `${json.slice(0, VALUE_WIDTH)}…` : json}`,
      )
    }
  }
  return lines.map(printable).join('\n')
}
