version: 1
title: A reader asks, the team answers
start_at: /blog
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
  - chapter: The reader
  - subtitle: Noor is planning a long walk, and one story stands out.
  - wait: 2000
  - click: { role: link, name: The Kungsleden on a single charge }
  - subtitle: The reader view is just the story, with nothing in the way.
  - wait: 1500
  - scroll: discussion

  - subtitle: Asking a question takes no account.
  - type:
      target: { role: textbox, name: Comment }
      text: Did you keep the phone in flight mode the whole way?
  - type: { target: { label: Your name }, text: Noor Haddad }
  - click: { role: button, name: Post comment }
  - subtitle: It arrives live, on every page that is open.
  - highlight: { demo_id: comment, has_text: Noor Haddad }
  - wait: 800
  - highlight: null

  - chapter: The team
  - subtitle: In the studio, every conversation lands in one inbox.
  - click: open-studio
  - click: nav-comments
  - subtitle: Noor's question is at the top, so Maya answers right here.
  - wait: 600
  - click: { role: button, name: Reply, within: { demo_id: comment, has_text: Noor Haddad } }
  - type:
      target: { label: Your reply }
      text: All six days. GPS works fine without a network.
  - click: { role: button, name: Send }
  - subtitle: The answer is under the post before Noor has closed the tab.
  - highlight: { demo_id: comment, has_text: Noor Haddad }
  - expect: { target: { demo_id: reply, within: { demo_id: comment, has_text: Noor Haddad } } }
