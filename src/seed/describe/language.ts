/** All that an agent needs to write a first script. docs/seeding.md has the rest. */
export const LANGUAGE_IN_BRIEF = `The .dgen language (a script is one transaction; # starts a comment):
  delete_org {slug: "acme" cascade: true}   # open like this, so the script can run again
  alter_clock {D: -30}                      # shifts the clock; set_clock sets it. Keys: Y M D h m s
  [09:00]                                   # sets the time of day
  add_org {as: acme slug: "acme"}           # as: binds the new row to a symbol
  add_user {as: ines org: acme trial_ends_at: now+14d password: bcrypt("secret")}   # org: fills org_id
  find_role {as: owner name: "Owner"}       # binds exactly one existing row
  update_user {user: ines role: owner}      # the singular names the row
  sql {query: "update orgs set seats = :n where id = :acme" n: 5}
  $plan = "pro"   macro next_day = alter_clock {D: 1}   @next_day
Values: "text" (no escapes), """text with "quotes", or JSON for json and array columns""", 1.5, true, null, a symbol, an enum label, $constant, now-1d+2h (w d h m s), and password hashes: bcrypt("…"), argon2("…"), pbkdf2("…") for Django. bcrypt(env.DEMO_PASSWORD) hashes the variable that a demo types.
Ids and created and updated times fill themselves, the times from the clock.`;
