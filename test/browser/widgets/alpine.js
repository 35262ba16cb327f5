import Alpine from 'alpinejs';

document.querySelector('#app').innerHTML = `<div x-data="{ query: '', found: '', open: false }"
    x-init="$watch('query', async () => found = await (await fetch('/search?q=' + query)).text())">
  <label>Search <input x-model.debounce.400ms="query"></label> <p id="found" x-text="found"></p>
  <button @click="open = true">Menu</button>
  <div id="menu" x-show="open" x-transition.duration.300ms @click.outside="open = false">
    <button @click="window.state = 'archived'">Archive</button>
  </div>
  <h1>Elsewhere</h1>
</div>`;
Alpine.start();
