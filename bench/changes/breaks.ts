import {
  COMMENT,
  COMPOSE,
  FIX,
  SEARCH,
  answer,
  edit,
  redirect,
  script,
  type Change,
} from './change.js';

const [PUBLISH, REPUBLISH] = [/^POST \/posts\/new/, /^POST \/posts\/\d+\/edit/];
const [ASK, REPLY] = [/^POST \/blog\/.*\/comments/, /^POST .*\/replies/];
const SEND_REPLY = '@submit.prevent="open = !(await send($el))"';

/** Model-written. Each leaves a demo showing something that is no longer true. */
export const BREAKS: Change[] = [
  // Dead handlers
  ['Publish is a plain button', COMPOSE, edit(['data-demo-id="publish"', '$& type="button"'])],
  ['the composer swallows its submit', FIX, edit(['class="composer"', '$& @submit.prevent'])],
  ['New post leads nowhere', COMPOSE, edit(['href="/posts/new"', 'href="#"'])],
  [
    'the title is not bound to the checks',
    FIX,
    edit(['x-model="post.title"', ':value="post.title"']),
  ],
  [
    'Post comment has no handler',
    COMMENT,
    edit(['@submit.prevent="send($el)"', '@submit.prevent']),
  ],
  ['Reply has no handler', COMMENT, edit([/@click="open = true[^"]*"/g, ''])],
  ['Send has no handler', COMMENT, edit([SEND_REPLY, '@submit.prevent'])],
  ['search does not listen', SEARCH, edit([/@input\.debounce[^=]*="run"/g, ''])],
  [
    'search does not show its results',
    SEARCH,
    edit([/this\.\$refs\.results\.innerHTML = results/g, '']),
  ],
  ['the search shortcut is gone', SEARCH, edit([/@keydown\.window[^=]*="[^"]*"/g, ''])],
  // Dropped writes
  ['Send only closes its form', COMMENT, edit([SEND_REPLY, '@submit.prevent="open = false"'])],
  ['a reply loses its connection', COMMENT, answer(REPLY, 'hang up')],
  ['a reply answers 500', COMMENT, answer(REPLY, 500)],
  ['a reply is forbidden', COMMENT, answer(REPLY, 403)],
  ['a reply is accepted and not stored', COMMENT, answer(REPLY, 201)],
  ['a comment answers 503', COMMENT, answer(ASK, 503)],
  ['a comment is accepted and not stored', COMMENT, answer(ASK, 201)],
  ['publishing answers 500', COMPOSE, answer(PUBLISH, 500)],
  ['publishing refuses a good post', COMPOSE, answer(PUBLISH, 422)],
  [
    'publishing stores nothing',
    COMPOSE,
    answer(PUBLISH, { status: 303, location: '/blog/offline' }),
  ],
  [
    'the composer is sent by GET',
    COMPOSE,
    edit([/(class="composer"\s+method=)"post"/g, '$1"get"']),
  ],
  // Crashes
  ['the drafts page answers 500', SEARCH, answer(/^GET \/drafts$/, 500)],
  ['a draft answers 404', SEARCH, answer(/^GET \/posts\/\d+\/edit/, 404)],
  ['the published post answers 500', COMPOSE, answer(/^GET \/blog\/.*published/, 500)],
  ['the script has a syntax error', FIX, edit([/^\(\(\) => \{/gm, '(() => {{'])],
  [
    'the checks throw',
    COMPOSE,
    edit(['checksOf(this.post, this.taken)', 'checksOf(this.draft, this.taken)']),
  ],
  [
    'new comments cannot be drawn',
    COMMENT,
    edit(['document.importNode(comment, true)', 'document.importNod(comment)']),
  ],
  [
    'search rejects',
    SEARCH,
    edit(['const results = await response.text()', 'const results = await response.json()']),
  ],
  ['the published page throws', COMPOSE, script(`if (location.search) share.mount()`)],
  ['search results answer 500', SEARCH, answer(/^GET \/drafts\/results/, 500)],
  // Wrong redirects
  ['signing in leads to a missing page', SEARCH, redirect(/^POST \/login/, '/dashboard')],
  ['publishing leads to a missing page', FIX, redirect(REPUBLISH, '/articles/storm')],
  ['publishing leads back to the list', COMPOSE, redirect(PUBLISH, '/posts')],
  [
    'publishing leads to the sign-in page',
    COMPOSE,
    answer(PUBLISH, { status: 303, location: '/login' }),
  ],
  ['Drafts leads to the comments', SEARCH, edit(['href="/drafts"', 'href="/comments"'])],
  [
    'the inbox redirects to itself',
    COMMENT,
    answer(/^GET \/comments$/, { status: 302, location: '/comments' }),
  ],
];
