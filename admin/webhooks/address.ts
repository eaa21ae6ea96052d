export const webhookScreen = (id: string) => `/webhooks?webhook=${encodeURIComponent(id)}`
