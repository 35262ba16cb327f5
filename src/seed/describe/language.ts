/** All that an agent needs to write a first script. docs/seed-reference.md has the rest. */
export const LANGUAGE_IN_BRIEF = `The .dgen language (a script is one transaction; # starts a comment):
  delete_org {slug: "acme" cascade: true}   # open like this, so the script can run again
  alter_clock {D: -30}                      # shifts the clock; set_clock sets it. Keys: Y M D h m s, workdays
  [09:00]                                   # sets the time of day
  add_org {as: acme slug: "acme"}           # as: binds the new row to a symbol
  add_user {as: ines org: acme trial_ends_at: now+14d password: bcrypt("secret")}   # org: fills org_id
  find_role {as: owner name: "Owner"}       # binds exactly one existing row
  update_user {user: ines role: owner}      # the singular names the row
  sql {query: "update orgs set seats = :n where id = :acme" n: 5}
  $plan = "pro"   macro next_day = alter_clock {D: 1}   @next_day
Many rows: use loops, never generated text. For history, go back first (alter_clock {D: -90}).
  repeat 200 as n over 90d workdays {       # as, over and workdays are optional; over spreads the passes and moves the clock
    fake_customer {as: c plan: pick("free": 70, "team": 30) email: \`c\${n}@example.com\` bio: fake}
    repeat between(1, 4) { add_contact {customer: c name: fake.person.fullName company: c.name} }
  }
  each row in csv("products.csv") { add_product {as: p title: row.title} }   # a file in demos/seeds/
  each x in c { fake_order {customer: x product: any(p) total: between(20.00, 900.00)} }
fake_TABLE is add_TABLE with every required column and reference filled believably; COLUMN: fake fills an optional one. any(c) is one of the rows bound to c so far, and c alone the latest. between takes numbers or times. fake.MODULE.METHOD is Faker's. The same script gives the same values.
Values: "text" (no escapes), """text with "quotes", or JSON for json and array columns""", 1.5, true, null, a symbol, an enum label, $constant, now-1d+2h (w d h m s), and password hashes: bcrypt("…"), argon2("…"), pbkdf2("…") for Django. bcrypt(env.DEMO_PASSWORD) hashes the variable that a demo types.
Ids and created and updated times fill themselves, the times from the clock.`;
