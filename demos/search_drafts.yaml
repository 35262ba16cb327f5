version: 1
title: Find a draft as you type
start_at: /posts
seed: blog
now: 2026-05-12T09:40:00Z
video: { look: film }
setup:
  - goto: /login
  - fill: { target: { label: Email }, text: "${seed.maya.email}" }
  - fill: { target: { label: Password }, text: "${seed.maya.password}" }
  - press: Enter
  - expect: { url: /posts }
steps:
  - subtitle: Someone on the team was writing about battery life. But who?
  - wait: 900
  - click: nav-drafts
  - subtitle: Nine drafts, and not one says so in its title.
  - expect: { target: draft, count: 9 }
  - wait: 900

  - subtitle: Search reads every word, and answers as you type.
  - press: Control+K
  - type: { target: { label: Search drafts }, text: battery, per_char_ms: 170 }
  - expect: { target: draft, count: 3 }
  - subtitle: Three are left, each with the sentence that matched.
  - highlight: { demo_id: draft, has_text: cold start }

  - subtitle: A longer phrase settles it.
  - highlight: null
  - type: { target: { label: Search drafts }, text: " on a long day", append: true, per_char_ms: 110 }
  - expect: { target: draft, count: 1 }
  - subtitle: That's the one. Jonas finished it yesterday.
  - highlight: draft
  - click: { role: link, name: Teaching GPS to take a nap }
  - subtitle: It passes every check, so it can go out today.
  - highlight: checks
  - expect: { target: checks, text: Ready to publish }
