import { useMutation } from '@tanstack/react-query'
import { Play } from 'lucide-react'
import { useState } from 'react'
import { Link } from 'wouter'
import type { BuildStatus } from '../../schemas/static'
import { api } from '../api'
import { refresh } from '../api/query-client'
import { Button } from '../ui/button'
import { Checkbox, TextField } from '../ui/fields'
import { Form, problemAt } from '../ui/form'
import { Card } from '../ui/page'

interface Options {
  outputDir: string
  baseUrl: string
  cleanUrls: boolean
}

interface Props {
  defaults: BuildStatus['settings']
  isRunning: boolean
}

export function ExportForm({ defaults, isRunning }: Props) {
  const [changes, setChanges] = useState<Partial<Options>>({})
  const change = (more: Partial<Options>) => setChanges({ ...changes, ...more })
  const {
    outputDir = defaults.staticOutputDir,
    baseUrl = defaults.siteUrl,
    cleanUrls = defaults.staticCleanUrls,
  } = changes
  const { mutate, error, isPending } = useMutation({
    mutationFn: () =>
      api.post('/static/generate', {
        outputDir: outputDir.trim(),
        baseUrl: baseUrl.trim(),
        cleanUrls,
      }),
    async onSuccess() {
      await refresh('/static')
      // On a small screen, the progress is out of sight above.
      scrollTo(0, 0)
    },
  })
  const isWholeUrl = /^https?:/i.test(baseUrl.trim() || defaults.siteUrl)

  const description = (
    <>
      For this export only. The defaults are in the <Link to="/settings">settings</Link>.
    </>
  )
  return (
    <Card title="Options" description={description}>
      <Form onSubmit={mutate} error={error} fields={['outputDir', 'baseUrl']}>
        <div className="export-fields">
          <TextField
            label="Folder"
            hint="Below the site’s folder: new, empty or an earlier export."
            placeholder={defaults.staticOutputDir}
            value={outputDir}
            onChange={(outputDir) => change({ outputDir })}
            error={problemAt(error, 'outputDir')}
            autoCapitalize="none"
            spellCheck={false}
          />
          <TextField
            label="Base URL"
            hint={
              isWholeUrl
                ? 'Where the export will be served.'
                : 'Feeds and sitemaps need a whole one, like https://example.com.'
            }
            inputMode="url"
            placeholder={defaults.siteUrl}
            value={baseUrl}
            onChange={(baseUrl) => change({ baseUrl })}
            error={problemAt(error, 'baseUrl')}
            autoCapitalize="none"
            spellCheck={false}
          />
        </div>
        <Checkbox
          label="Clean URLs"
          hint={
            cleanUrls
              ? 'A page is written as about/index.html, which any host serves at /about.'
              : 'A page is written as about.html, so the host must add .html to /about.'
          }
          value={cleanUrls}
          onChange={(cleanUrls) => change({ cleanUrls })}
        />
        <div className="row">
          <Button type="submit" kind="primary" icon={Play} isBusy={isPending || isRunning}>
            {isRunning ? 'Exporting' : 'Export the site'}
          </Button>
        </div>
      </Form>
    </Card>
  )
}
