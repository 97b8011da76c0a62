import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { type Content, Markup, markup } from '../files/markup.js';

const DIST = new URL('../../../dist/', import.meta.url);
const STYLESHEET = 'base/web/style.css';

export interface LivePage {
  title: string;
  /** The page's content before its script runs. The content policy forbids inline scripts and style attributes. */
  body: Content;
  /** The page's module, as a path in dist: `views/panel/browser/main.js`. What it imports is served too. */
  script: string;
  /** The page's own stylesheets, also as paths in dist. */
  stylesheets?: string[];
}

export interface StandalonePage {
  title: string;
  body: Content;
  /** Our own CSS and JavaScript. Users' text belongs in the body, where it is escaped. */
  style?: string;
  script?: string;
}

export interface ServedFile {
  type: string;
  content: string;
}

function htmlDocument(kind: 'live' | 'standalone', title: string, head: Content, body: Content): string {
  return String(markup`<!doctype html>
<html lang="en" class="${kind}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
${head}
</head>
<body>
${body}
</body>
</html>
`);
}

/** Reads every file of a live page once, keyed by its URL path, so that no request ever reaches the disk. */
export function filesOf({ title, body, script, stylesheets: own = [] }: LivePage): Map<string, ServedFile> {
  const stylesheets = [STYLESHEET, ...own];
  const head = markup`${stylesheets.map((path) => markup`<link rel="stylesheet" href="/${path}">`)}
<script type="module" src="/${script}"></script>`;
  // The banner shows until the script has connected, so a page whose script never ran cannot look healthy.
  const banner = markup`<div id="connection" role="alert"><strong>Not connected</strong> <span>Connecting…</span></div>`;
  const files = new Map([['/', { type: 'text/html', content: htmlDocument('live', title, head, [banner, body]) }]]);

  const preact = readFileSync(createRequire(import.meta.url).resolve('preact'), 'utf8');
  files.set('/preact.js', { type: 'text/javascript', content: preact });
  const paths = new Set([...stylesheets, script]);
  for (const path of paths) {
    // The import of preact is rewritten as a path. A browser needs an import map to find a package by name, but that is
    // an inline script, which the content policy forbids.
    const content = readFileSync(new URL(path, DIST), 'utf8').replace("from 'preact'", "from '/preact.js'");
    files.set(`/${path}`, { type: path.endsWith('.css') ? 'text/css' : 'text/javascript', content });
    for (const [, imported = ''] of content.matchAll(/^(?:import|export [^'";]*from) [^'";]*['"](\.[^'"]+)['"]/gm)) {
      paths.add(posix.join(posix.dirname(path), imported));
    }
  }
  return files;
}

/**
 * Makes one HTML file that needs no other file and can fetch nothing. It follows the reader's light or dark colour
 * scheme, and always prints light.
 */
export function standalonePage({ title, body, style = '', script }: StandalonePage): string {
  const inline = (code: string) => new Markup(code.replace(/\r\n?/g, '\n').replace(/<\/(script|style)/gi, '<\\/$1'));
  const code = script ? inline(script) : undefined;
  const allowed = code ? `'sha256-${createHash('sha256').update(code.text).digest('base64')}'` : "'none'";
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${allowed}; base-uri 'none'`;
  // The stylesheet is read from beside this file, so that reports work whether this code runs from src or dist.
  const common = readFileSync(new URL('style.css', import.meta.url), 'utf8');
  const head = markup`<meta http-equiv="Content-Security-Policy" content="${policy}">
<style>${inline(common + style)}</style>`;
  return htmlDocument('standalone', title, head, [body, code && markup`<script type="module">${code}</script>`]);
}
