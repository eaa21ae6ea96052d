export const kibibytes = (count: number): number => Math.ceil(count * 1024)
export const mebibytes = (count: number): number => kibibytes(count * 1024)

export const describeSize = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(3))} MiB`
