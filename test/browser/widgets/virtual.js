import {
  Virtualizer,
  elementScroll,
  observeElementOffset,
  observeElementRect,
} from '@tanstack/virtual-core';

document.querySelector('#app').innerHTML =
  '<div id="list" style="height: 300px; overflow: auto"><div style="position: relative"></div></div>';
const list = document.querySelector('#list');
const sheet = list.firstChild;

/** Reuses its rows for other records, as virtual lists do. */
function draw(virtualizer) {
  sheet.style.height = `${virtualizer.getTotalSize()}px`;
  virtualizer.getVirtualItems().forEach(({ index, start }, slot) => {
    if (!sheet.children[slot])
      sheet.insertAdjacentHTML('beforeend', '<div><span></span> <button>Open</button></div>');
    const row = sheet.children[slot];
    row.style.cssText = `position: absolute; top: ${start}px; height: 30px`;
    row.firstChild.textContent = `Order ${index}`;
    row.lastChild.onclick = () => (window.state = index);
  });
}

const virtualizer = new Virtualizer({
  count: 10_000,
  estimateSize: () => 30,
  getScrollElement: () => list,
  scrollToFn: elementScroll,
  observeElementOffset,
  observeElementRect,
  onChange: draw,
});
virtualizer._willUpdate();
draw(virtualizer);
