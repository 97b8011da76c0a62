import { type ComponentChildren, h, render, type VNode } from 'preact';

/** Strings become text nodes, never markup. */
export type Child = ComponentChildren;

/** `false` and `undefined` leave an attribute out; write ARIA states as strings. Functions are handlers: `onclick`. */
export type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

type Maker<Tag> = (tag: Tag, attributes?: Attributes, ...children: Child[]) => VNode;
export const html = h as Maker<keyof HTMLElementTagNameMap>;
export const svg = h as Maker<keyof SVGElementTagNameMap>;

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** Changes only what differs, so that a redraw keeps the focus, any typed text and a click that is in progress. */
export const redraw = (parent: Element, ...children: Child[]): void => render(children, parent);
