FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run prepare && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/content /app/content
COPY --from=build /app/themes /app/themes
RUN ln -s /app/dist/cli.js /usr/local/bin/aerie && install -d -o node -g node /site

USER node
WORKDIR /site
# A volume that is mounted on either folder takes its owner from the image.
RUN aerie init && mkdir -p content/uploads

ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080
EXPOSE 8080
HEALTHCHECK --start-period=5m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/api/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["aerie"]
CMD ["serve"]
