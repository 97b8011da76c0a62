import { MACHINES } from '../../dist/core/scan/logic.js';
import { mutate } from './transitions.mjs';

mutate(MACHINES);
