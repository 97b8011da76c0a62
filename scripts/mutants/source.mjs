import fc from 'fast-check';
import { MACHINES } from '../../src/core/scan/logic.js';
import { mutate } from './transitions.mjs';

mutate(MACHINES);
// A smaller counterexample is of no use here.
fc.configureGlobal({ endOnFailure: true });
