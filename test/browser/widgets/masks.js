import IMask from 'imask';

document.querySelector('#app').innerHTML =
  `<label>Phone <input id="phone" value="5550000000"></label>
  <label>Price <input id="price"></label>`;

window.state = {
  phone: IMask(document.querySelector('#phone'), { mask: '+{1} (000) 000-0000', lazy: false }),
  price: IMask(document.querySelector('#price'), {
    mask: Number,
    thousandsSeparator: ',',
    radix: '.',
  }),
};
