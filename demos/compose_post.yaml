version: 1
title: Write and publish a post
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
  - subtitle: This is Longhand, where the Tern team writes its blog.
  - wait: 900
  - subtitle: Offline maps ship today. Let's tell the readers.
  - highlight: new-post
  - click: new-post
  - highlight: null

  - subtitle: Five checks stand between a draft and the world.
  - highlight: checks
  - subtitle: They turn green as you write.
  - highlight: null
  - type: { target: { label: Title }, text: Offline maps are here, per_char_ms: 55 }
  - type:
      target: { label: Summary }
      text: Download a whole region, and leave the signal behind.
  - subtitle: So nothing surprises you when it is time to publish.
  - type:
      target: { label: Body }
      text: |-
        The best trails start where the signal ends. From today, one tap saves every path, hut and spring in a region to your phone.

        All of the Alps fit in less space than a podcast.
      per_char_ms: 20
  - subtitle: Pick a topic, and that's five out of five.
  - select: { target: { label: Topic }, option: Product }
  - expect: { target: checks, text: Ready to publish }
  - highlight: checks

  - subtitle: Off it goes.
  - click: publish
  - subtitle: It's live, with a cover of its own.
  - wait: 800
  - expect: { target: { role: heading, name: Offline maps are here } }
  - expect: { text: Your post is live }
