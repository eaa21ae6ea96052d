export const kibibytes = (count: number): number => Math.ceil(count * 1024)
export const mebibytes = (count: number): number => kibibytes(count * 1024)
