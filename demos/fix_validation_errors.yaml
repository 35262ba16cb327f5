version: 1
title: Fix a draft that will not publish
start_at: /posts/${seed.rough.id}/edit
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
  - chapter: Caught before it ships
  - subtitle: Maya wrote this in a hurry. Let's publish it anyway.
  - wait: 1400
  - click: publish
  - expect: { target: refusal, text: 3 to fix }
  - subtitle: Longhand holds it back, and marks each problem in place.
  - highlight: checks

  - subtitle: This title would be cut off in search results.
  - highlight: null
  - type: { target: { label: Title }, text: Storm alerts that reach you first, per_char_ms: 45 }
  - subtitle: Each error clears the moment it is fixed.
  - type:
      target: { label: Summary }
      text: Forty minutes of warning, and the quickest way down.
  - expect: { target: refusal, text: 1 to fix }

  - subtitle: And an earlier post already has this address.
  - type: { target: { label: Address }, text: storm-alerts, per_char_ms: 70 }
  - expect: { target: checks, text: Ready to publish }

  - subtitle: All green. Once more.
  - click: publish
  - subtitle: Published, and no reader ever saw the mistakes.
  - expect: { url: /blog/storm-alerts }
  - expect: { text: Your post is live }
