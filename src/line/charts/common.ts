// What the aspect chart and the pattern chart share: a limit on their size, their colours and their SVG frame.

import { InputError } from '../../base/errors.js';
import { type Content, markup } from '../../base/files/markup.js';

/** The rows are limited because a chart's size grows with the square of their number. */
const MOST_ROWS = 300;

export function refuseOversize(rows: number, of: string): void {
  if (rows <= MOST_ROWS) return;
  throw new InputError(
    `the line has ${rows} ${of}, and a chart holds ${MOST_ROWS}`,
    'Chart it in parts, a file for each.',
  );
}

export const INK = '#141b23';
export const MUTED = '#4b5969';
export const RULE = '#ccd4dd';

/** Wraps a chart as a whole SVG file, with a white background, a title, and a `key` that says how to read it. */
export function svgFile(title: string, key: string, width: number, height: number, content: Content): string {
  const wide = Math.ceil(Math.max(width, 9.5 * title.length + 32, 6.2 * key.length + 32));
  return String(markup`<svg xmlns="http://www.w3.org/2000/svg" width="${wide}" height="${height + 60}"
  viewBox="0 0 ${wide} ${height + 60}" font-family="sans-serif" font-size="12" fill="${INK}">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="16" font-weight="bold">${title}</text>
<text x="16" y="45" fill="${MUTED}">${key}</text>
<g transform="translate(0 60)" text-anchor="middle">${content}</g>
</svg>
`);
}
