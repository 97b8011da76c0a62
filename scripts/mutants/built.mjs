import { machines } from '../../dist/core/charts/machines.js';
import { mutate } from './transitions.mjs';

mutate(machines);
