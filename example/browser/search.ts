import Alpine from 'alpinejs';

Alpine.data('search', () => ({
  async run(): Promise<void> {
    const field = this.$refs.query as HTMLInputElement;
    const q = field.value;
    const response = await fetch(`/drafts/results?${new URLSearchParams({ q })}`);
    if (response.redirected) return location.reload();
    const results = await response.text();
    // A slow answer to an earlier query must not replace a newer one.
    if (field.value === q) this.$refs.results!.innerHTML = results;
  },
}));
