import type { ConfigInput } from './config.js';

/**
 * Gives a config file its types.
 * @example
 * export default defineConfig({ baseUrl: 'http://localhost:3000', app: { command: 'npm run dev' } });
 */
export function defineConfig(config: ConfigInput): ConfigInput {
  return config;
}
