const icon = (name: string): string =>
  `<svg width="16" height="16" class="lucide lucide-${name}"><rect width="16" height="16"/></svg>`;

export const member = (name: string, role: string, index: number): string => `
  <tr data-who="row-${name}"><td><input type="checkbox" aria-label="Select" data-who="tick-${name}"></td><td>${name}</td><td>${name.toLowerCase()}@harbour.test</td><td>${role}</td>
  <td><a href="/members/${index}/edit" class="edit" data-who="edit-${name}">Edit</a> <button id="delete-${index}" data-demo-id="delete-member" data-who="delete-${name}">Delete</button></td></tr>`;

export const plan = (name: string, price: number): string => `
  <div class="card" data-who="card-${name}"><h3>${name}</h3><p>$${price} a month</p><button class="choose" data-testid="choose-${name.toLowerCase()}" data-who="choose-${name}">Choose plan</button></div>`;

export const task = (title: string, index: number): string => `
  <li><label><input type="checkbox" id="task-${index}" data-who="done-${index}"> ${title}</label> <button class="bin" data-who="bin-${index}">${icon('trash')}</button></li>`;

export const PAGES = {
  settings: `
    <nav aria-label="Main"><ul>
      <li><a href="/" data-who="home">Home</a></li><li><a href="/reports" id="nav-reports" data-who="reports">Reports</a></li>
      <li><a href="/team" data-who="team">Team members</a></li><li><a href="/logout" data-who="out">Sign out</a></li>
    </ul></nav>
    <main><h1>Settings</h1>
    <section id="profile"><h2>Profile</h2><form>
      <div class="field"><label>Full name <input name="name" id="full-name" data-who="name"></label></div>
      <div class="field"><label>Email address <input name="email" type="email" data-demo-id="email-input" data-who="email"></label></div>
      <div class="field"><label>Phone <input name="phone" placeholder="Mobile number" data-who="phone"></label></div>
      <div class="field"><label>Time zone <select name="zone" data-who="zone"><option>UTC<option>Lisbon</select></label></div>
      <div class="field"><label><input type="checkbox" name="digest" data-who="digest"> Send me a weekly digest</label></div>
      <div class="actions"><button type="button" data-who="cancel">Cancel</button><button data-demo-id="save-btn" data-who="save">Save changes</button></div>
    </form></section>
    <section id="billing"><h2>Billing</h2><form>
      <div class="field"><label>Billing email <input name="billing_email" type="email" data-who="billing-email"></label></div>
      <div class="actions"><button id="billing-save" data-who="billing-save">Save changes</button></div>
    </form></section>
    <section><h2>Danger zone</h2><button id="delete-account" data-who="delete-account">Delete account</button></section></main>`,

  members: `
    <h1>Members</h1>
    <div class="toolbar" id="toolbar"><input type="search" placeholder="Search members" data-who="search">
      <button id="invite" data-who="invite">Invite member</button><button class="export" data-who="export">Export CSV</button></div>
    <table><thead><tr><th></th><th>Name</th><th>Email</th><th>Role</th><th></th></tr></thead>
    <tbody>${member('Ann', 'Admin', 1)}${member('Bob', 'Editor', 2)}${member('Cleo', 'Editor', 3)}</tbody></table>
    <footer><span data-demo-id="total" data-who="total">3 members</span></footer>`,

  pricing: `
    <header><a href="/login" data-who="login">Sign in</a> <a href="/signup" id="top-signup" data-who="top-signup">Start free trial</a></header>
    <h1>Pricing</h1>
    <div role="tablist"><button role="tab" id="tab-monthly" data-who="monthly">Monthly</button><button role="tab" id="tab-yearly" data-who="yearly">Yearly</button></div>
    <div class="cards">${plan('Starter', 9)}${plan('Team', 29)}${plan('Scale', 99)}</div>
    <section data-demo-id="faq" data-who="faq"><h2>Questions</h2><p>Can I cancel at any time? Yes.</p></section>
    <section><h2>Ready?</h2><a href="/signup" id="bottom-signup" data-who="bottom-signup">Start free trial</a></section>`,

  editor: `
    <h1>New post</h1>
    <div role="toolbar" class="tools">
      <button aria-label="Bold" data-who="bold">${icon('bold')}</button><button aria-label="Insert link" data-who="link">${icon('link')}</button>
      <button id="more-btn" data-who="more">${icon('ellipsis')}</button><button id="close-btn" data-who="close">${icon('x')}</button></div>
    <form><label for="post_title">Title</label><input id="post_title" name="post[title]" data-who="title">
      <textarea name="post[body]" placeholder="Tell your story" data-who="body"></textarea>
      <div class="buttons"><button type="button" id="save-draft" data-who="draft">Save draft</button><button id="publish" data-who="publish">Publish</button></div></form>
    <aside><h2>Checklist</h2><ul>${task('Pick a cover', 1)}${task('Add tags', 2)}${task('Proofread', 3)}</ul></aside>`,

  confirm: `
    <h1>Harbour</h1><button data-who="opener">Delete</button>
    <div role="dialog" aria-modal="true"><h2>Delete this project?</h2><p>It cannot be undone.</p>
      <label>Type the project's name <input id="confirm-name" data-who="confirm-name"></label>
      <div class="buttons"><button data-who="keep">Cancel</button><button data-demo-id="confirm-delete" data-who="really">Delete</button></div></div>`,
};
