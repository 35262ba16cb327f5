import Alpine from 'alpinejs';

/** Fetches this page again and takes only what is new, so that a half-written reply survives. */
async function catchUp(): Promise<void> {
  const response = await fetch(location.pathname);
  const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
  for (const comment of fresh.querySelectorAll('[data-comment]')) {
    if (document.getElementById(comment.id)) continue;
    const copy = document.importNode(comment, true);
    copy.classList.add('arrived');
    const previous = comment.previousElementSibling;
    if (previous) document.getElementById(previous.id)?.after(copy);
    else document.getElementById(comment.parentElement!.id)?.prepend(copy);
  }
  for (const figure of fresh.querySelectorAll('[data-live]')) {
    document.getElementById(figure.id)?.replaceChildren(figure.textContent);
  }
}

Alpine.data('comments', () => ({
  failure: '',
  init(): void {
    const stream = new EventSource('/comments/stream');
    stream.onmessage = catchUp;
    addEventListener('pagehide', () => stream.close());
  },
  /** Answers whether the comment was taken. If not, the form keeps its text. */
  async send(form: HTMLFormElement): Promise<boolean> {
    const request = { method: 'POST', body: new FormData(form) };
    const response = await fetch(form.action, request).catch(() => undefined);
    this.failure = response?.status === 201 ? '' : 'That was not sent. Please try again.';
    if (this.failure) return false;
    await catchUp();
    form.reset();
    return true;
  },
}));
