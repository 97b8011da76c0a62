// Prints "the same" if the chart takes every step as it did before, from every state and under any conditions.

import { machines } from '../../dist/core/charts/machines.js';
import { Stepper } from '../../dist/core/scan/stepper.js';
import { mutate, transitionsOf } from './transitions.mjs';

/** Every step of a chart, as the answers that its guards were given and where those led. */
function stepsOf(machine) {
  const chart = new Stepper(machine);
  const states = new Set([chart.initial]);
  const steps = [];
  for (const from of states) {
    for (const timer of [undefined, ...from.timers]) {
      const waiting = [new Map()];
      for (let answers = waiting.pop(); answers; answers = waiting.pop()) {
        const holds = (condition) => {
          if (!answers.has(condition)) {
            waiting.push(new Map(answers).set(condition, true));
            answers.set(condition, false);
          }
          return answers.get(condition);
        };
        try {
          const { to, started } = chart.step(from, holds, timer);
          states.add(to);
          steps.push({
            from: `${from.paths} ${timer?.event}`,
            answers,
            to: `${to.paths} ${started.map(({ event }) => event)} ${to.timers.length}`,
          });
        } catch {
          steps.push({ from: `${from.paths} ${timer?.event}`, answers, to: 'throws' });
        }
      }
    }
  }
  return steps;
}

const mutants = Object.values(machines).filter((machine) =>
  transitionsOf([machine]).some(({ name }) => name === process.env.MUTANT),
);
const before = mutants.map(stepsOf);
mutate(machines);
const mayMeet = (a, b) =>
  a.from === b.from && [...a.answers].every(([name, answer]) => b.answers.get(name) !== !answer);
const isSame = (machine, index) =>
  stepsOf(machine).every((a) => before[index].every((b) => a.to === b.to || !mayMeet(a, b)));
if (mutants.length && mutants.every(isSame)) console.log('the same');
