import morphdom from 'morphdom';

const app = document.querySelector('#app');
const view = (text) =>
  `<div id="app">${text.length % 2 ? '<p>Too short</p>' : ''}<label>Title <input value="${text}"></label><p id="echo">${text}</p></div>`;

morphdom(app, view(''));
// The server renders each key's value a moment later, and may overwrite what was typed since.
app.addEventListener('input', async ({ target }) => {
  const text = await (await fetch(`/search?q=${encodeURIComponent(target.value)}`)).text();
  morphdom(app, view((window.state = text)));
});
