/** Adds members to `window.showrunner`, which the injected overlay and the player share. */
export function publish(members: object): void {
  const page = window as { showrunner?: object; DemoDirector?: object };
  page.showrunner = Object.assign(page.showrunner ?? {}, members);
  page.DemoDirector ??= page.showrunner;
}
