import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { progressBar } from '../../commands/terminal.js'

const CLEAR = '\r\x1b[K'

/** All that a bar writes while it is shown, has a line printed above it, and is cleared. */
function writesTo(terminal) {
  const clock = FakeTimers.install({ toFake: ['performance'] })
  const written = []
  const bar = progressBar({ ...terminal, write: (text) => written.push(text) })
  clock.tick(1000)
  bar.show(1, 2, 'a label that is much too long for the line')
  bar.printAbove(() => written.push('a line\n'))
  bar.clear()
  clock.uninstall()
  return written.join('')
}

t.test('the bar fits the terminal, and stays below what is printed', async (t) => {
  const bar = '█████░░░░░  50%  a label that'
  t.equal(
    writesTo({ isTTY: true, columns: 30 }),
    `${CLEAR}${bar}\r${CLEAR}a line\n${bar}\r${CLEAR}`,
  )
})

t.test('outside a terminal there is no bar', async (t) => {
  t.equal(writesTo({ isTTY: false }), 'a line\n')
})
