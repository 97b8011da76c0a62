import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { type DelayName, fixedLengthOf } from '../../core/charts/delays.js';
import { termsOf } from '../../core/charts/notation.js';

/** A state as a diagram shows it, read from the machine itself. */
export interface Outline {
  id: string;
  name: string;
  tags: string[];
  initial: boolean;
  /** Its children are all active at once. */
  parallel: boolean;
  children: Outline[];
  /** They are in order of priority. */
  arrows: { to: string; toName: string; label: string }[];
}

export function outlineOf(machine: AnyStateMachine): Outline {
  return { ...outlineOfNode(machine.root), name: machine.root.description ?? machine.id };
}

/** Nearly every arrow needs fresh inputs, so a picture says that once, in its key. */
function guardLabel(guard: string): string {
  const terms = termsOf(guard).filter((term) => term !== 'fresh');
  return terms.join(', ') || 'otherwise';
}

function delayLabel(delay: DelayName): string {
  const length = fixedLengthOf(delay);
  return length ? `after ${delay} (${length})` : `after ${delay}`;
}

function outlineOfNode(node: AnyStateNode): Outline {
  const labelled = [
    ...(node.always ?? []).map(({ target, guard }) => ({ target, label: guardLabel(String(guard)) })),
    ...node.after.map(({ target, delay }) => ({ target, label: delayLabel(delay as DelayName) })),
  ];
  return {
    id: node.id,
    name: node.key,
    tags: node.tags,
    initial: node.parent?.type === 'compound' && node.parent.initial.target.includes(node),
    parallel: node.type === 'parallel',
    children: Object.values<AnyStateNode>(node.states).map(outlineOfNode),
    arrows: labelled.flatMap(({ target = [], label }) => target.map(({ id, key }) => ({ to: id, toName: key, label }))),
  };
}

/** The chart as indented text. */
export function outlineText({ name, tags, initial, parallel, children, arrows }: Outline, indent = ''): string {
  const notes = [initial && 'initial', parallel && 'parallel', ...tags].filter(Boolean);
  return [
    `${indent}${name}${notes.length ? `  [${notes.join(', ')}]` : ''}`,
    ...arrows.map(({ toName, label }) => `${indent}  → ${toName}: ${label}`),
    ...children.map((child) => outlineText(child, `${indent}  `)),
  ].join('\n');
}
