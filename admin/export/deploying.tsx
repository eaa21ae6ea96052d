import type { BuildStatus } from '../../schemas/static'
import { shellWord } from '../api/curl'
import { Copyable } from '../ui/copy'
import { Card } from '../ui/page'

export function Deploying({ build }: { build: BuildStatus }) {
  const folder = build.summary?.outputDir ?? build.settings.staticOutputDir
  // The dot keeps a name with a dash or a colon from being read as a flag or a host.
  const source = shellWord(`./${folder}/`)
  return (
    <Card
      title="Put it online"
      description="The export is on the server, in the site’s folder. Upload it as it is."
    >
      <dl className="export-hosts">
        <dt>Netlify, Cloudflare Pages</dt>
        <dd>
          Publish <code>{folder}</code>. Both read its <code>_redirects</code> file.
        </dd>
        <dt>GitHub Pages</dt>
        <dd>
          Export with the base URL <code>https://USER.github.io/REPO</code>.
        </dd>
        <dt>Your own server</dt>
        <dd className="field">
          <p>
            Copy it there, and serve <code>404.html</code> for what is missing.
          </p>
          <Copyable name="the command" text={`rsync -a --delete ${source} HOST:/var/www/site/`} />
        </dd>
      </dl>
      <p className="muted small">
        An export does not follow the site. Export again after a change, and when a scheduled
        document comes due.
      </p>
    </Card>
  )
}
