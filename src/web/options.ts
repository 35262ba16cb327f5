export interface WebOptions {
  /** The library's path in the app. Default: where Express or Connect mounts it, else `/demo-director`. */
  mountPath?: string;
  /** The project's folder, which holds `demos/`. Default: the current one. */
  dir?: string;
  /** Where demos play. Default: the origin that the library is opened on. */
  baseUrl?: string;
  /** Where seeds run. Default: the config's database. */
  databaseUrl?: string;
  /** Lets in other machines, and is then asked of every visitor. */
  accessToken?: string;
  /** Default: true, but false under `NODE_ENV=production`. */
  enabled?: boolean;
}

export const DEFAULT_MOUNT_PATH = '/demo-director';

export const DEFAULT_PORT = 4400;

export function isEnabled({ enabled }: WebOptions): boolean {
  // Only `true` itself: the text "false", from an environment variable, must not turn it on.
  return enabled === undefined ? process.env.NODE_ENV !== 'production' : enabled === true;
}

/** A mount path as it stands in a URL, with a slash in front and none behind. The root is empty. */
export function mountOf(mountPath: string): string {
  const parts = mountPath.split('/').filter(Boolean);
  return new URL(`http://localhost/${parts.join('/')}`).pathname.replace(/\/$/, '');
}

export function isUnder(mount: string, pathname: string): boolean {
  return pathname === mount || pathname.startsWith(`${mount}/`);
}
