import { Scene } from '../../overlay/scene.js';
import { SCENE_KEY } from './load-scene.js';

Reflect.set(window, Symbol.for(SCENE_KEY), Scene);
