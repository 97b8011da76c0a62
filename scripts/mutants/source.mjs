import fc from 'fast-check';
import { machines } from '../../src/core/charts/machines.js';
import { mutate } from './transitions.mjs';

mutate(machines);
// A smaller counterexample is of no use here.
fc.configureGlobal({ endOnFailure: true });
