import { enhanceMenu } from './menu.js'
import { enhanceProse } from './prose.js'
import { connectSearchBoxes } from './search-boxes.js'
import { initializeSearch } from './search.js'

window.initializeSearch = initializeSearch

enhanceMenu()
connectSearchBoxes()
enhanceProse()
