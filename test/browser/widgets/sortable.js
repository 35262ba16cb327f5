import Sortable from 'sortablejs';

const list = (id, items) =>
  `<ul id="${id}" style="width: 200px; min-height: 160px; float: left">${items.map((item) => `<li style="padding: 10px">${item}`).join('')}</ul>`;
const app = document.querySelector('#app');
app.innerHTML = list('todo', ['Plan', 'Build', 'Test', 'Ship']) + list('done', []);

for (const element of app.children) {
  Sortable.create(element, {
    group: 'all',
    animation: 150,
    forceFallback: app.matches('.pointer'),
  });
}
window.state = (id) => Array.from(document.getElementById(id).children, (item) => item.textContent);
