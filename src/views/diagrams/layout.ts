import Elk, { type ElkExtendedEdge, type ElkNode, type ElkPoint } from 'elkjs';
import { type Box, everyBox, type Figure, type Line } from './figure.js';

/** The text is monospaced, so that its width is known without a browser. */
export const CHARACTER = 6.7;
export const LINE = 13;
export const PADDING = { x: 9, y: 6 };
export const LABEL_PADDING = { x: 3, y: 2 };
const RIM = 12;

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A figure with its places, which are measured from its own corner. */
export interface Layout extends Area {
  boxes: (Box & Area)[];
  arrows: { points: ElkPoint[]; label: Area; lines: Line[] }[];
}

export type Direction = 'DOWN' | 'RIGHT';

const PLACEMENT = {
  'elk.layered.spacing.nodeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
  'elk.spacing.nodeNode': '16',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.portsSurrounding': '[top=10,left=10,bottom=10,right=10]',
  // A box stretches to meet its arrows, so that most of them are straight.
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.nodePlacement.networkSimplex.nodeFlexibility.default': 'NODE_SIZE',
};

const elk = new Elk.default();
const everyNode = (node: ElkNode): ElkNode[] => [node, ...(node.children ?? []).flatMap(everyNode)];
const areaOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Area> = {}): Area => ({ x, y, width, height });
const sizeOf = (lines: Line[], padding: ElkPoint) => ({
  width: Math.ceil(Math.max(0, ...lines.map(({ text }) => text.length)) * CHARACTER) + 2 * padding.x,
  height: lines.length * LINE + 2 * padding.y,
});

export async function layOut({ frame, arrows }: Figure, direction: Direction): Promise<Layout> {
  const boxes = everyBox(frame);
  const rank = (id: string) => boxes.findIndex((box) => box.id === id);
  // ELK takes an arrow that leads back all round a group, so each is given as leading on and turned afterwards.
  const spans = arrows.map(({ from, to }) => [rank(from), rank(to)].sort((a, b) => a - b) as [number, number]);
  const edges = arrows.map(({ lines }, index): ElkExtendedEdge => {
    const [first, last] = spans[index] ?? [];
    const label = { text: ' ', ...sizeOf(lines, LABEL_PADDING), layoutOptions: { 'elk.edgeLabels.inline': 'true' } };
    return { id: `arrow ${index}`, sources: [`${first}`], targets: [`${last}`], labels: [label] };
  });

  function nodeOf(box: Box): ElkNode {
    const at = boxes.indexOf(box);
    const { width, height } = sizeOf(box.lines, PADDING);
    if (!box.children.length) return { id: `${at}`, width, height };
    // A heading moves to the side if an arrow comes in from above, which would otherwise run through it.
    const end = at + everyBox(box).length;
    const aside = direction === 'DOWN' && spans.some(([first, last]) => first < at && at < last && last < end);
    const rim = box.kind === 'sheet' ? 1 : RIM;
    const [top, left] = aside ? [rim, width] : [box.lines.length ? height : rim, rim];
    const layoutOptions = {
      ...PLACEMENT,
      'elk.padding': `[top=${top},left=${left},bottom=${rim},right=${rim}]`,
      'elk.nodeSize.constraints': 'MINIMUM_SIZE',
      // ELK swaps the two for an inner group when the layout runs down.
      'elk.nodeSize.minimum': direction === 'DOWN' && at ? `(${height},${width})` : `(${width},${height})`,
    };
    return { id: `${at}`, children: box.children.map(nodeOf), layoutOptions };
  }

  const root = nodeOf(frame);
  const layoutOptions = {
    ...root.layoutOptions,
    'elk.algorithm': 'layered',
    'elk.direction': direction,
    'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
    'elk.json.edgeCoords': 'ROOT',
    'elk.json.shapeCoords': 'ROOT',
  };
  const laid = await elk.layout({ ...root, edges, layoutOptions });
  const nodes = everyNode(laid);
  return {
    ...areaOf(laid),
    boxes: boxes.map((box, index) => ({ ...box, ...areaOf(nodes[index]) })),
    arrows: arrows.map(({ from, to, lines }, index) => {
      const { sections = [], labels = [] } = laid.edges?.[index] ?? {};
      const points = sections.flatMap((section) => [
        section.startPoint,
        ...(section.bendPoints ?? []),
        section.endPoint,
      ]);
      return { points: rank(to) < rank(from) ? points.reverse() : points, label: areaOf(labels[0]), lines };
    }),
  };
}
