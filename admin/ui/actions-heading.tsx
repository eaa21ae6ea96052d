/** Heads a table's column of buttons, for screen readers alone. */
export function ActionsHeading() {
  return (
    <th>
      <span className="visually-hidden">Actions</span>
    </th>
  )
}
