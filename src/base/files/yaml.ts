import { type Document, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, visit } from 'yaml';
import type { z } from 'zod';
import { InputError, messageOf, type Place, printable } from '../errors.js';
import { checkAgainst, type Locate, type Located } from './check.js';
import { readText } from './text.js';
import { isMapping, sameWord } from './tidy.js';

const MOST_BYTES = 256 * 1024;
const DEEPEST = 32;

/** Reads a YAML (or JSON) file that a user wrote, and checks it against its schema. */
export function readYaml<Schema extends z.ZodType>(file: string, schema: Schema): Located<z.output<Schema>> {
  return parseYaml(readText(file, MOST_BYTES), file, schema);
}

export function parseYaml<Schema extends z.ZodType>(
  written: string,
  file: string,
  schema: Schema,
): Located<z.output<Schema>> {
  const text = cleanPastedText(written);
  refuseDeepNesting(text, file);
  const lineCounter = new LineCounter();
  // `checkKeys` finds repeated keys, because the library's own check takes quadratic time.
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, uniqueKeys: false });
  const placeAt = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line });
  const [error] = document.errors;
  if (error) {
    const mend =
      error.code === 'TAB_AS_INDENT'
        ? 'Indent with spaces.'
        : 'Check the indentation, colons, brackets and quotes on this line and the one before.';
    const problem = error.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : printable(error.message);
    throw new InputError(`not valid YAML: ${problem}`, mend, placeAt(error.pos[0]));
  }
  joinDecimalCommas(document, text);
  checkKeys(document.contents, placeAt);
  const value = plainValue(document, file);
  if (!isMapping(value)) {
    const problem = value === null ? 'the file is empty' : 'the file does not hold "key: value" lines';
    throw new InputError(problem, 'Start it with the line "version: 1".', { file, line: 1 });
  }
  const at: Locate = (...path) => placeAt(find(document, path).offset);
  const spelling = (...path: PropertyKey[]) => {
    const { node } = find(document, path);
    return isScalar(node) ? node.source : undefined;
  };
  return { ...checkAgainst(schema, value, at), spelling };
}

/** Repairs decimal commas. Between braces, YAML reads "20,5s" as the value 20 followed by a key "5s". */
function joinDecimalCommas(document: Document, text: string): void {
  visit(document, {
    Map(_, map) {
      map.items = map.items.filter(({ key, value }, index) => {
        const before = map.items[index - 1]?.value;
        if (!map.flow || value !== null || !isScalar(before) || !isScalar(key)) return true;
        const whole = text.slice(before.range?.[0], key.range?.[1]);
        if (!/^[+-]?\d+,\d+ ?\p{L}*$/u.test(whole)) return true;
        before.value = whole;
        return false;
      });
    },
  });
}

/** Removes the code fences and special spaces that come with text copied from a web page. Line numbers are kept. */
function cleanPastedText(text: string): string {
  return text.replace(/^```\w*[ \t]*$/gm, '').replace(/[\u00A0\u2007\u202F\u3000]/g, ' ');
}

function plainValue(document: Document, file: string): unknown {
  try {
    const value: unknown = document.toJS({ maxAliasCount: 1000 });
    // An alias inside its own anchor makes a circular value, and JSON.stringify throws on that.
    JSON.stringify(value);
    return value;
  } catch (error) {
    const problem = printable(messageOf(error).split('\n')[0] ?? '');
    throw new InputError(`its aliases cannot be expanded: ${problem}`, 'Write the values out in full.', { file });
  }
}

/** Checks the depth on the lexer's tokens, because the parser is recursive and could overflow the stack. */
function refuseDeepNesting(text: string, file: string): void {
  let line = 1;
  let brackets = 0;
  let dashes = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets--;
    else if (token === '-' || token === '?') dashes++;
    else if (token.includes('\n')) {
      line += token.split('\n').length - 1;
      dashes = 0;
    }
    if (brackets + dashes > DEEPEST) throw tooDeep({ file, line });
  }
}

const tooDeep = (place: Place) => new InputError(`nested over ${DEEPEST} levels deep`, 'Flatten it.', place);

function checkKeys(node: unknown, placeAt: (offset: number) => Place, depth = 0): void {
  if (!isMap(node) && !isSeq(node)) return;
  if (depth > DEEPEST) throw tooDeep(placeAt(startOf(node)));
  if (isSeq(node)) {
    for (const item of node.items) checkKeys(item, placeAt, depth + 1);
    return;
  }
  const seen = new Map<string, Place>();
  for (const { key, value } of node.items) {
    const place = placeAt(startOf(key));
    if (!isScalar(key)) throw new InputError('a key is not a plain word', 'Write it as "key: value".', place);
    const word = String(key.value).toLowerCase();
    const first = seen.get(word);
    if (first) {
      const problem = `"${printable(String(key.value))}" is given twice, first on line ${first.line}`;
      throw new InputError(problem, 'Keep one of them.', place);
    }
    seen.set(word, place);
    checkKeys(value, placeAt, depth + 1);
  }
}

const startOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);

/** Follows `path` as far as it exists, and returns the node reached and its offset in the text. */
function find(document: Document, path: readonly PropertyKey[]): { node: unknown; offset: number } {
  let node: unknown = document.contents;
  let offset = startOf(node);
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && sameWord(key.value, step)) : undefined;
    const item: unknown = isSeq(node) ? node.items[Number(step)] : undefined;
    if (!pair && !item) break;
    offset = startOf(pair?.key ?? item);
    node = pair ? pair.value : item;
  }
  return { node, offset };
}
