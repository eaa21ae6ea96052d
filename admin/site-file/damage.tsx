import { RotateCw } from 'lucide-react'
import type { Problem } from '../../schemas/problem'
import { refresh, useGet } from '../api/query-client'
import { Button } from '../ui/button'
import { Notice } from '../ui/notice'

type FileName = 'settings' | 'menu'

/** The errors in settings.json or menu.json. A warning, as of a broken link, stops no save. */
export function useFileErrors(name: FileName): Problem[] {
  const report = useGet<{ problems: Problem[] }>('/problems', { file: `content/data/${name}.json` })
  return report.data?.problems.filter(({ level }) => level === 'error') ?? []
}

export function DamageNotice({ name, problem }: { name: FileName; problem: Problem }) {
  const { file, line, message } = problem
  const again = (
    <Button icon={RotateCw} onClick={() => void refresh('/problems', `/${name}`)}>
      Check again
    </Button>
  )
  return (
    <Notice tone="danger" actions={again}>
      <p>
        <strong>
          <code>{file}</code> is damaged{line !== undefined && ` at line ${line}`}.
        </strong>{' '}
        {message}
      </p>
      <p>
        Nothing can be saved until the file is mended in a text editor. Meanwhile the site uses what
        you see here: the last good version, or the defaults.
      </p>
    </Notice>
  )
}
