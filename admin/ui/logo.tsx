export function Logo({ size }: { size: number }) {
  return (
    <svg viewBox="0 0 32 32" width={size} height={size} aria-hidden>
      <circle cx="16" cy="16" r="16" fill="#e9a45f" />
      <path d="M1.6 23 11 11l5.5 7.5 4-4.5 9.4 9.9A16 16 0 0 1 1.6 23Z" fill="#22303c" />
    </svg>
  )
}
