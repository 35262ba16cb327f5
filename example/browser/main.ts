import Alpine from 'alpinejs';
import './comments.js';
import './composer.js';
import './search.js';

Alpine.start();
