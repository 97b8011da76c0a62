const nodesOf = (node) => [node, ...Object.values(node.states).flatMap(nodesOf)];

/** Every transition of every chart, by name. The two signal rooms are one source, so they share their names. */
export function transitionsOf(machines) {
  return machines.flatMap((machine) => {
    const chart = machine.states.sequence ? 'room' : machine.id;
    return nodesOf(machine.root).flatMap((node) =>
      [node.always ?? [], ...node.transitions.values()].flatMap((list) =>
        list
          .filter(({ target }) => target)
          .map((transition) => {
            const when = transition.guard ?? `after ${transition.delay}`;
            return {
              name: `${[chart, ...node.path].join('.')} -> ${transition.target[0].key} (${when})`,
              remove() {
                list.splice(list.indexOf(transition), 1);
                // Its timer goes with it.
                if (transition.delay) node.after.length = 0;
              },
            };
          }),
      ),
    );
  });
}

const mutated = new WeakSet();

/** Takes out the transition that MUTANT names. With no name, nothing changes. */
export function mutate(machines) {
  // vitest runs its set-up once for each file.
  if (mutated.has(machines)) return;
  mutated.add(machines);
  const chosen = transitionsOf(Object.values(machines)).filter(({ name }) => name === process.env.MUTANT);
  if (process.env.MUTANT && !chosen.length) throw new Error(`No transition is called ${process.env.MUTANT}`);
  for (const { remove } of chosen) remove();
}
