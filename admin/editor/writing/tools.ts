import type { Command } from '@codemirror/view'
import {
  Bold,
  Code,
  Heading2,
  Heading3,
  Italic,
  Link,
  List,
  ListOrdered,
  type LucideIcon,
  Minus,
  SquareCode,
  Strikethrough,
  Table,
  TextQuote,
} from 'lucide-react'
import { MOD_KEY } from '../../ui/words'
import * as formatting from './formatting'

export interface Tool {
  label: string
  icon: LucideIcon
  run: Command
  /** As CodeMirror names keys. */
  key?: string
  /** The syntax node that it makes, by which its button shows as pressed. */
  node?: string
}

function inline(label: string, icon: LucideIcon, node: string, mark: string, key: string): Tool {
  return { label, icon, node, key, run: formatting.toggleInline(node, mark) }
}

function block(label: string, icon: LucideIcon, node: string, run: Command, key: string): Tool {
  return { label, icon, node, key, run }
}

/** The toolbar's buttons. */
export const TOOL_GROUPS: Tool[][] = [
  [
    inline('Bold', Bold, 'StrongEmphasis', '**', 'Mod-b'),
    inline('Italic', Italic, 'Emphasis', '*', 'Mod-i'),
    inline('Code', Code, 'InlineCode', '`', 'Mod-e'),
    { label: 'Link', icon: Link, key: 'Mod-k', run: formatting.makeLink },
  ],
  [
    block('Heading', Heading2, 'ATXHeading2', formatting.toggleHeading(2), 'Mod-Alt-2'),
    block('Subheading', Heading3, 'ATXHeading3', formatting.toggleHeading(3), 'Mod-Alt-3'),
  ],
  [
    block('Bulleted list', List, 'BulletList', formatting.toggleBullets, 'Mod-Shift-8'),
    block('Numbered list', ListOrdered, 'OrderedList', formatting.toggleNumbers, 'Mod-Shift-7'),
    block('Quote', TextQuote, 'Blockquote', formatting.toggleQuote, 'Mod-Shift-9'),
  ],
]

/** Those in its menu. */
export const MORE_TOOLS: Tool[] = [
  inline('Strikethrough', Strikethrough, 'Strikethrough', '~~', 'Mod-Shift-x'),
  { label: 'Code block', icon: SquareCode, run: formatting.makeCodeBlock },
  { label: 'Table', icon: Table, run: formatting.makeTable },
  { label: 'Divider', icon: Minus, run: formatting.makeRule },
]

export const ALL_TOOLS = [...TOOL_GROUPS.flat(), ...MORE_TOOLS]

/** `Mod-b` as a person reads it: `['Ctrl', 'B']`. */
export const keysOf = (key: string): string[] =>
  key.split('-').map((part) => {
    if (part === 'Mod') return MOD_KEY
    return part.length === 1 ? part.toUpperCase() : part
  })
