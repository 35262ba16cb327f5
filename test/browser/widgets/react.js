import { createElement as h, useState } from 'react';
import { createRoot } from 'react-dom/client';
import Select from 'react-select';

const options = ['Lisbon', 'London', 'Lyon'].map((label) => ({ label, value: label }));

function Form() {
  const [state, setState] = useState({
    title: 'Old',
    due: '',
    size: '10',
    plan: 'Free',
    city: null,
  });
  window.state = state;
  const bound = (key) => ({
    value: state[key],
    onChange: (event) => setState({ ...state, [key]: event.target.value }),
  });
  return h(
    'form',
    null,
    h('label', null, 'Title', h('input', bound('title'))),
    h('label', null, 'Due', h('input', { type: 'date', ...bound('due') })),
    h('label', null, 'Size', h('input', { type: 'range', ...bound('size') })),
    h(
      'label',
      null,
      'Plan',
      h('select', bound('plan'), h('option', null, 'Free'), h('option', null, 'Team')),
    ),
    h(Select, {
      options,
      'aria-label': 'City',
      menuPortalTarget: document.body,
      onChange: ({ value }) => setState({ ...state, city: value }),
    }),
  );
}

createRoot(document.querySelector('#app')).render(h(Form));
