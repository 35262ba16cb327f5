export const line = (product: string, price: string, at: number): string => `
  <div class="flex items-center gap-4 py-2"><div class="grow"><p class="font-medium">${product}</p><p class="text-sm">${price}</p></div>
    <input type="number" aria-label="Quantity" name="lines[${at}][qty]" value="1" data-who="qty-${product}">
    <button class="text-red-600" data-test="remove-${at}" data-who="remove-${product}">Remove</button></div>`;

export const ticket = (key: number, title: string, state: string): string => `
  <div role="row" class="grid-row"><div role="cell"><span class="badge">${state}</span></div><div role="cell"><a href="/t/${key}" data-who="open-${key}">${title}</a></div>
    <div role="cell">2 days ago</div><div role="cell"><button title="Assign" class="icon-btn" data-who="assign-${key}"><i class="fa fa-user">&nbsp;</i></button>
    <button title="Archive" class="icon-btn" data-who="archive-${key}"><i class="fa fa-box">&nbsp;</i></button></div></div>`;

export const stat = (label: string, value: string): string => `
  <div class="stat" data-demo-id="stat-${label.toLowerCase()}" data-who="stat-${label}"><div class="stat-label">${label}</div><div class="stat-value">${value}</div></div>`;

export const toggle = (title: string, help: string): string => `
  <div class="setting"><div><strong>${title}</strong><p>${help}</p></div><button role="switch" aria-checked="false" aria-label="Toggle" id="${title.toLowerCase().replace(' ', '-')}" data-who="${title}">◯</button></div>`;

const address = (kind: string): string => `
  <fieldset id="${kind.toLowerCase()}"><legend>${kind} address</legend>
    <div class="mb-3"><label for="${kind}-street">Street</label><input id="${kind}-street" data-who="${kind}-street"></div>
    <div class="mb-3"><label for="${kind}-zip">ZIP code</label><input id="${kind}-zip" data-who="${kind}-zip"></div></fieldset>`;

export const PAGES = {
  cart: `
    <header class="flex"><a href="/" data-who="logo">Lumen</a><a href="/account" class="ml-auto" data-who="account">My account</a></header>
    <main><h1>Your cart</h1><div id="lines">${line('Desk lamp', '€49.00', 0)}${line('Bulb', '€6.50', 1)}${line('Cable', '€6.50', 2)}</div>
    <form id="coupon"><input placeholder="Coupon code" data-who="coupon"><button data-who="apply">Apply</button></form>
    <form id="order">${address('Shipping')}${address('Billing')}
      <label><input type="radio" name="speed" value="std" data-who="standard"> Standard delivery</label>
      <label><input type="radio" name="speed" value="exp" data-who="express"> Express delivery</label>
      <div class="mt-4"><a href="/shop" data-who="shop">Continue shopping</a><button class="btn btn-primary" data-demo-id="place-order" data-who="order">Place order</button></div></form></main>`,

  desk: `
    <aside><a href="#/inbox" data-who="inbox">Inbox (4)</a><a href="#/mine" data-who="mine">Assigned to me</a><a href="#/closed" data-who="closed">Closed</a></aside>
    <main><div class="page-head"><h1>Tickets</h1><button data-demo-id="new-ticket" data-who="new-ticket">New ticket</button></div>
    <div class="stats">${stat('Open', '12')}${stat('Overdue', '3')}${stat('Solved', '140')}</div>
    <div role="table">${ticket(41, 'Cannot sign in', 'Open')}${ticket(42, 'Invoice is wrong', 'Open')}${ticket(43, 'Export times out', 'Waiting')}</div>
    <nav class="pager"><button data-who="prev">Previous</button><button id="next" data-who="next">Next</button></nav>
    <ul role="menu"><li role="menuitem" id="mi-rename" data-who="rename">Rename view</li><li role="menuitem" data-who="duplicate">Duplicate view</li><li role="menuitem" data-who="drop">Delete view</li></ul></main>`,

  signIn: `
    <div class="top"><a href="/signup" data-who="signup">Create an account</a></div>
    <div class="panel"><h1>Welcome back</h1><form>
      <p><label for="id_username">Username:</label><input id="id_username" name="username" data-who="user"></p>
      <p><label for="id_password">Password:</label><input id="id_password" name="password" type="password" data-who="password"></p>
      <p><label><input type="checkbox" data-who="remember"> Remember me</label> <a href="/reset" data-who="forgot">Forgot your password?</a></p>
      <input type="submit" value="Log in" data-who="login"></form>
      <button class="sso" data-who="sso">Continue with SSO</button></div>
    <footer><form><input type="email" placeholder="Your email" name="newsletter" data-who="newsletter"><button data-who="subscribe">Subscribe</button></form></footer>`,

  alerts: `
    <h1>Benachrichtigungen</h1>
    <div class="list">${toggle('Neue Kommentare', 'Wenn jemand antwortet')}${toggle('Neue Mitglieder', 'Wenn jemand beitritt')}</div>
    <h2>Signatur</h2><div contenteditable="true" id="signature" aria-label="Signatur" data-who="signature" style="min-height:2em"></div>
    <div class="leiste"><button id="abbrechen" data-who="abort">Abbrechen</button><button id="speichern" data-who="store">Speichern</button><div class="link" id="hilfe" data-who="help">Hilfe anzeigen</div></div>`,
};
