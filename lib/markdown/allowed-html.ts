import type { Schema } from 'hast-util-sanitize'

const names = (list: string): string[] => list.trim().split(/\s+/)

// No element here may hold raw text beside markup (style, textarea, noscript) or switch the
// parser's namespace (foreignObject, annotation-xml): that is how clean HTML turns into a script
// when a browser parses it again. `iframe` and `title` do hold raw text; see sanitize.ts.
const HTML_TAGS = names(`
  a abbr address area article aside audio b bdi bdo big blockquote br button caption center cite
  code col colgroup data dd del details dfn div dl dt em fieldset figcaption figure font footer
  h1 h2 h3 h4 h5 h6 header hgroup hr i iframe img input ins kbd label legend li main map mark menu
  meter nav ol p picture pre progress q rb rp rt rtc ruby s samp section small source span strike
  strong sub summary sup table tbody td tfoot th thead time tr track tt u ul var video wbr`)

const SVG_TAGS = names(`
  svg circle clipPath defs desc ellipse g line linearGradient marker mask path pattern polygon
  polyline radialGradient rect stop symbol text title tspan use`)

const MATH_TAGS = names(`
  math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts
  mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover
  semantics`)

// Attributes go by their names in the tree: `className` for class, `colSpan` for colspan.
const GLOBAL_ATTRIBUTES = names(`
  align className data* dir height hidden id itemProp itemScope itemType lang role style tabIndex
  title translate width
  ariaAtomic ariaBusy ariaChecked ariaColCount ariaColIndex ariaColSpan ariaControls ariaCurrent
  ariaDescribedBy aria-description ariaDetails ariaDisabled ariaExpanded ariaFlowTo ariaHasPopup
  ariaHidden ariaKeyShortcuts ariaLabel ariaLabelledBy ariaLevel ariaLive ariaModal ariaOrientation
  ariaOwns ariaPosInSet ariaPressed ariaReadOnly ariaRelevant ariaRoleDescription ariaRowCount
  ariaRowIndex ariaRowSpan ariaSelected ariaSetSize ariaSort ariaValueMax ariaValueMin ariaValueNow
  ariaValueText`)

const SVG_ATTRIBUTES = names(`
  clipPath clipPathUnits clipRule color cx cy d dominantBaseline dx dy fill fillOpacity fillRule
  focusable fontFamily fontSize fontStyle fontWeight fx fy gradientTransform gradientUnits
  markerEnd markerHeight markerMid markerStart markerUnits markerWidth mask maskUnits offset opacity
  orient pathLength patternTransform patternUnits points preserveAspectRatio r refX refY rx ry
  shapeRendering spreadMethod stopColor stopOpacity stroke strokeDashArray strokeDashOffset
  strokeLineCap strokeLineJoin strokeMiterLimit strokeOpacity strokeWidth textAnchor transform
  vectorEffect version viewBox x x1 x2 xmlns xmlnsXLink xmlSpace y y1 y2`)

const MATH_ATTRIBUTES = names(`
  accent accentunder columnalign columnspacing columnspan depth display displaystyle encoding fence
  largeop linethickness lspace mathcolor mathsize mathvariant maxsize minsize movablelimits notation
  rowSpan rowspacing rspace scriptlevel separator stretchy symmetric voffset xmlns`)

const CELL = 'abbr bgColor colSpan headers noWrap rowSpan scope vAlign'
const PLAYER = 'autoPlay controls controlsList crossOrigin loop muted preload src'

const ATTRIBUTES_BY_TAG = {
  a: 'download href hrefLang name referrerPolicy rel target type xLinkHref',
  area: 'alt coords href rel shape target',
  audio: PLAYER,
  blockquote: 'cite',
  br: 'clear',
  button: 'disabled type',
  col: 'span vAlign',
  colgroup: 'span vAlign',
  data: 'value',
  del: 'cite dateTime',
  details: 'name open',
  font: 'color face size',
  iframe: `allow allowFullScreen allowTransparency frameBorder loading marginHeight marginWidth
    referrerPolicy sandbox scrolling src`,
  img: `alt border crossOrigin decoding fetchPriority hSpace loading referrerPolicy sizes src srcSet
    useMap vSpace`,
  input: 'checked disabled type',
  ins: 'cite dateTime',
  label: 'htmlFor',
  li: 'type value',
  map: 'name',
  meter: 'high low max min optimum value',
  ol: 'reversed start type',
  progress: 'max value',
  q: 'cite',
  source: 'media sizes src srcSet type',
  table: 'bgColor border cellPadding cellSpacing summary',
  td: CELL,
  th: CELL,
  time: 'dateTime',
  tr: 'bgColor vAlign',
  track: 'default kind label src srcLang',
  ul: 'type',
  video: `${PLAYER} disablePictureInPicture playsInline poster`,
}

/** The allowed attributes that hold a URL, or a list of them. */
export const URL_ATTRIBUTES = new Set(names('cite href poster src srcSet xLinkHref'))

/** Which tags and attributes stay. Their values are judged in sanitize.ts. */
export const ALLOWED_HTML: Required<Schema> = {
  tagNames: [...HTML_TAGS, ...SVG_TAGS, ...MATH_TAGS],
  attributes: {
    '*': GLOBAL_ATTRIBUTES,
    ...Object.fromEntries(Object.entries(ATTRIBUTES_BY_TAG).map(([tag, is]) => [tag, names(is)])),
    ...Object.fromEntries(SVG_TAGS.map((tag) => [tag, SVG_ATTRIBUTES])),
    ...Object.fromEntries(MATH_TAGS.map((tag) => [tag, MATH_ATTRIBUTES])),
    use: [...SVG_ATTRIBUTES, ['href', /^#/], ['xLinkHref', /^#/]],
  },
  // These go with their content. Any other unknown tag leaves its content behind.
  strip: names('script style template noembed noframes'),
  allowComments: false,
  allowDoctypes: false,
  ancestors: {},
  clobber: [],
  clobberPrefix: '',
  protocols: {},
  required: {},
}
