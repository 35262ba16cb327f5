/**
 * The environment for a Node process of Showrunner's own. A debugger's port or a loader is meant for
 * this process alone, and a helper opens no TLS connection: reading certificates would double its start.
 */
export function helperEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };
}
