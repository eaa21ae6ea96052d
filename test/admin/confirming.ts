import { PASSWORD } from '../support/site.js'

export const button = (page, name) => page.getByRole('button', { name, exact: true })

/** Answers the open dialog's question for the admin's own password, by keyboard. */
export async function confirmWith(page, password = PASSWORD) {
  await page.getByLabel('Your password').fill(password)
  await page.keyboard.press('Enter')
}

export async function choose(page, menu, command) {
  await button(page, menu).click()
  await page.getByRole('menuitem', { name: command }).click()
}

export const dialogEnds = (page) => page.getByRole('dialog').waitFor({ state: 'detached' })

export async function canSignIn(site, username, password) {
  const answer = await site.post('/api/auth/login', { username, password }, { as: 'visitor' })
  return answer.statusCode === 200
}
