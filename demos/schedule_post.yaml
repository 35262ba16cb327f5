version: 1
title: Schedule a post, and come back in a week
start_at: /drafts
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
  - subtitle: Jonas's post is ready, but the release is a week away.
  - click: { text: "${seed.power.title}" }
  - subtitle: So Maya chooses when it goes live.
  - select: { target: { label: Goes live }, option: "In a week, at 9" }
  - click: publish

  - subtitle: It waits at the top of the list, where no reader can see it.
  - highlight: { demo_id: post-link, has_text: Scheduled for May 19 }
  - wait: 2400
  - highlight: null
  - subtitle: null

  - clock: +7d
  - seed: first_readers
  - goto: /posts
  - subtitle: It went out at nine this morning, by itself.
  - highlight: { demo_id: post-link, has_text: "${seed.power.title}" }
  - wait: 2400
  - highlight: null
  - click: { text: "${seed.power.title}" }
  - subtitle: And a reader has a question already.
  - highlight: { demo_id: comment, has_text: "${seed.question.name}" }
  - wait: 2000
  - expect: { target: comment, text: minutes ago }
