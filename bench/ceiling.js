// The ceiling: bare Fastify sending as many prebuilt bytes as its argument says.
import Fastify from 'fastify'

const body = Buffer.alloc(Number(process.argv[2]), 'a')
const app = Fastify()
app.get('/', (_request, reply) => {
  reply.type('application/json').send(body)
})
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
