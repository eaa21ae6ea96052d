import type { Json } from '../../schemas/json'
import { textOf } from '../fields/values'
import type { Choice } from '../ui/fields'

/** A setting as the form knows it. The form holds every value as text. */
export interface Setting {
  key: string
  label: string
  hint?: string
  placeholder?: string
  control?: 'lines' | 'code' | 'url' | 'number' | 'image' | 'switch' | 'zone' | Choice[]
  /** The text for a stored value, if that is not simply the value. */
  read?: (stored: Json | undefined) => string
  /** What is wrong with a text that the server would store as it is. */
  check?: (text: string) => string | undefined
}

export interface Group {
  title: string
  description: string
  warning?: string
  settings: Setting[]
}

const isSiteUrl = (text: string) => /^https?:\/\/[^\s?#]+$/i.test(text) && URL.canParse(text)
const optional = (accepts: (text: string) => boolean, advice: string) => (text: string) =>
  text === '' || accepts(text) ? undefined : advice

export const GROUPS: Group[] = [
  {
    title: 'Your site',
    description: 'How it introduces itself.',
    settings: [
      {
        key: 'siteTitle',
        label: 'Title',
        hint: 'Shown in the header, in browser tabs and in the feed.',
        check: (text) => (text === '' ? 'Give the site a title.' : undefined),
      },
      {
        key: 'siteDescription',
        label: 'Description',
        control: 'lines',
        hint: 'A sentence for search engines and link previews, where a page has none of its own.',
      },
      {
        key: 'siteUrl',
        label: 'Public address',
        control: 'url',
        placeholder: 'https://example.com',
        hint: 'Links in the feed, the sitemap and a static export start with this.',
        check: optional(isSiteUrl, 'Give a whole address, such as https://example.com.'),
      },
    ],
  },
  {
    title: 'Logo and icon',
    description: 'Optional, and from the media library.',
    settings: [
      { key: 'siteLogo', label: 'Logo', control: 'image', hint: 'Shown beside the title.' },
      {
        key: 'siteIcon',
        label: 'Icon',
        control: 'image',
        hint: 'A square image, for browser tabs.',
      },
    ],
  },
  {
    title: 'Publishing',
    description: 'How posts are listed, dated and previewed.',
    settings: [
      {
        key: 'postsPerPage',
        label: 'Posts per page',
        control: 'number',
        hint: 'On the home page and in lists of posts.',
        read: (stored) => textOf(stored).trim() || '10',
        check: (text) =>
          /^0*([1-9]\d?|100)$/.test(text) ? undefined : 'Give a whole number from 1 to 100.',
      },
      {
        key: 'timezone',
        label: 'Time zone',
        control: 'zone',
        hint: 'Dates that name no zone are read in this one, so changing it shifts when they come due.',
        read: (stored) => textOf(stored).trim() || 'UTC',
      },
      {
        key: 'defaultStatus',
        label: 'Files that state no status',
        control: [
          { value: 'published', label: 'Are published' },
          { value: 'draft', label: 'Are drafts' },
        ],
        hint: 'For Markdown files written by hand. What you write here always starts as a draft.',
        read: (stored) => textOf(stored).trim().toLowerCase() || 'published',
      },
      {
        key: 'previewUrl',
        label: 'Preview address',
        control: 'url',
        placeholder: 'https://example.com/draft?to={path}&secret={token}',
        hint: 'Only for a separate frontend: previews open there. It may hold {path}, {slug}, {id}, {collection} and {token}.',
        check: optional(
          (text) => /^https?:\/\/\S/i.test(text),
          'Give a whole address, such as https://example.com/preview.',
        ),
      },
    ],
  },
  {
    title: 'Language and feed',
    description: 'The feed at /rss.xml has your newest posts.',
    settings: [
      {
        key: 'rssSiteLanguage',
        label: 'Language',
        placeholder: 'en-us',
        hint: 'A code such as en-gb or de, for feed readers, browsers and screen readers.',
        check: optional(
          (text) => /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(text),
          'Give a language code, such as en, de or pt-br.',
        ),
      },
      {
        key: 'rssCopyright',
        label: 'Copyright notice',
        hint: 'Left empty, the feed gives the year and the site’s title.',
      },
    ],
  },
  {
    title: 'Custom code',
    description: 'HTML that the theme adds to every page, exactly as it is written.',
    warning:
      'Paste only code that you trust. A script here runs for every visitor, and may be able to act as anyone who is signed in.',
    settings: [
      {
        key: 'headerCode',
        label: 'Header code',
        control: 'code',
        hint: 'Goes into <head>: analytics, styles or meta tags.',
      },
      {
        key: 'footerCode',
        label: 'Footer code',
        control: 'code',
        hint: 'Goes into the footer. Plain text works too.',
      },
    ],
  },
  {
    title: 'Static export',
    description: 'What an export uses unless it is told otherwise.',
    settings: [
      {
        key: 'staticOutputDir',
        label: 'Folder',
        placeholder: '_site',
        hint: 'Inside the site’s folder. It must be new, empty, or made by an earlier export.',
        check: optional(
          (text) =>
            !/^([/\\]|\w:)|(^|[/\\])\.(?![/\\])|^(\.[/\\])*(content|themes)([/\\]|$)/i.test(text),
          'Give a folder inside the site, such as _site, but not content, themes or one that starts with a dot.',
        ),
      },
      {
        key: 'staticCleanUrls',
        label: 'Clean URLs',
        control: 'switch',
        hint: 'Writes about/index.html instead of about.html, which suits most hosts.',
        read: (stored) => (stored === 'off' || stored === false ? 'off' : 'on'),
      },
    ],
  },
]

export const SETTINGS = GROUPS.flatMap(({ settings }) => settings)
