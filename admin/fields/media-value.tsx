import { asObject, textAt } from '../media/field-value'
import { MediaField } from '../media/media-field'
import { Misfit, type ValueProps } from './plain-fields'
import { isAbsent, isObject } from './values'

/** Other generators write `{src}` or a list, which must not pass for an empty field. */
export function MediaValue({ type, ...props }: ValueProps & { type: 'image' | 'any' }) {
  const { value } = props
  const isEmpty =
    isAbsent(value) || value === '' || (isObject(value) && Object.keys(value).length === 0)
  const namesFile = ['id', 'url'].some((key) => textAt(asObject(value), key) !== '')
  if (isEmpty || namesFile) return <MediaField {...props} type={type} />
  return <Misfit {...props} expected={type === 'image' ? 'one image' : 'one file'} />
}
