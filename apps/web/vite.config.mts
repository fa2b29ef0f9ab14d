import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const library = (name: string) => fileURLToPath(new URL(`../../libs/${name}/src`, import.meta.url));

const compiled = createRequire(import.meta.url);
const { keyedKinds, identifiers } = compiled('../../dist/libs/ledger/src/identifiers.js') as {
  keyedKinds: () => object;
  identifiers: () => Promise<string[]>;
};

export default defineConfig({
  define: { IDENTIFIERS: JSON.stringify(await identifiers()), KINDS: JSON.stringify(keyedKinds()) },
  resolve: {
    alias: {
      '#accounting': library('accounting'),
      '#contracts': library('contracts'),
      '#cost-of-gas': library('cost-of-gas'),
      '#pgva': library('pgva'),
      '#review': library('review'),
      '#tables': library('tables'),
      '#tariffs': library('tariffs'),
    },
  },
  build: {
    outDir: '../../dist/apps/web/public',
    emptyOutDir: true,
    // The content security policy allows no font from a data: address.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 650,
    license: { fileName: 'licenses.md' },
    // The libraries' "use client" means nothing without server rendering.
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
  server: { proxy: { '/api': { target: 'http://127.0.0.1:8080' } } },
});
