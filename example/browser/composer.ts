import Alpine from 'alpinejs';
import { checksOf, slugOf, type Check, type Manuscript } from '../blog/checks.js';

Alpine.data('composer', (state: { post: Manuscript; taken: string[]; refused: boolean }) => ({
  ...state,
  delay: 0,
  get checks(): Check[] {
    return checksOf(this.post, this.taken);
  },
  get failing(): number {
    return this.checks.filter((check) => check.problem).length;
  },
  get passing(): number {
    return this.checks.length - this.failing;
  },
  get slug(): string {
    return slugOf(this.post);
  },
  /** Nobody is told off while still writing: problems show once publishing was refused. */
  problem(field: keyof Manuscript): string {
    return (this.refused && this.checks.find((check) => check.field === field)?.problem) || '';
  },
}));
