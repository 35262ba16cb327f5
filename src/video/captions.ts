import type { TimedCue } from '../overlay/cues.js';

interface Span {
  start: number;
  end: number;
  text: string;
}

function timestamp(ms: number, separator: '.' | ','): string {
  return new Date(Math.round(ms)).toISOString().slice(11, 23).replace('.', separator);
}

/** What is said and when: the captions and the chapters of a video. */
export class Transcript {
  private readonly captions: Span[] = [];
  private readonly chapters: Span[] = [];
  private cards = '';

  add(cue: TimedCue): void {
    if (cue.kind !== 'subtitle' && cue.kind !== 'chapter') return;
    const end = (spans: Span[]): void => {
      const last = spans.at(-1);
      if (last) last.end = Math.min(last.end, cue.at);
    };
    end(this.captions);
    if (cue.kind === 'chapter') {
      end(this.chapters);
      this.cards += cue.title + (cue.text ?? '');
      this.chapters.push({ start: cue.at, end: Infinity, text: cue.title });
    } else if (cue.text?.trim()) {
      // In both formats a blank line ends a caption.
      const text = cue.text.trim().replace(/\s*[\r\n]\s*/g, '\n');
      this.captions.push({ start: cue.at, end: Infinity, text });
    }
  }

  /** All the narration that is drawn into the picture. */
  shownText(withSubtitles: boolean): string {
    return this.cards + (withSubtitles ? this.captions.map(({ text }) => text).join('') : '');
  }

  vtt(durationMs: number): string {
    const escape = (text: string): string =>
      text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const blocks = within(this.captions, durationMs).map(
      ({ start, end, text }) =>
        `${timestamp(start, '.')} --> ${timestamp(end, '.')}\n${escape(text)}\n`,
    );
    return ['WEBVTT\n', ...blocks].join('\n');
  }

  srt(durationMs: number): string {
    // SubRip has no escapes. An invisible word joiner keeps players from reading text as markup.
    const defuse = (text: string): string =>
      text.replace(/<(?=[a-z/])|\{(?=\\)|--(?=>)/gi, '$&\u2060');
    return within(this.captions, durationMs)
      .map(
        ({ start, end, text }, index) =>
          `${index + 1}\n${timestamp(start, ',')} --> ${timestamp(end, ',')}\n${defuse(text)}\n`,
      )
      .join('\n');
  }

  /** The title and the chapters in ffmpeg's metadata format. */
  metadata(title: string | undefined, durationMs: number): string {
    const escape = (text: string): string =>
      text
        .replace(/\s+/g, ' ')
        .replace(/[=;#\\]/g, '\\$&')
        // ffmpeg reads even an escaped backslash at the end as "the line goes on".
        .replace(/\\$/, '\\ ');
    const chapters = within(this.chapters, durationMs);
    // MP4 chapters must cover the video from its start.
    const [first] = chapters;
    if (first && first.start < 1500) first.start = 0;
    else if (first) chapters.unshift({ start: 0, end: first.start, text: title ?? 'Start' });
    const lines = chapters.flatMap(({ start, end, text }) => [
      '[CHAPTER]',
      'TIMEBASE=1/1000',
      `START=${Math.round(start)}`,
      `END=${Math.round(end)}`,
      `title=${escape(text)}`,
    ]);
    return [';FFMETADATA1', ...(title ? [`title=${escape(title)}`] : []), ...lines, ''].join('\n');
  }
}

function within(spans: Span[], durationMs: number): Span[] {
  return spans
    .map((span) => ({ ...span, end: Math.min(span.end, durationMs) }))
    .filter(({ start, end }) => end - start >= 1);
}
