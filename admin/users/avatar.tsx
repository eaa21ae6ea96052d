import './users.css'

export function Avatar({ name }: { name: string }) {
  return (
    <span className="users-avatar" aria-hidden>
      {Array.from(name)[0]}
    </span>
  )
}
