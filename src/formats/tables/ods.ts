// What SheetJS does not tell of the content.xml of an OpenDocument spreadsheet.

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1];

const repeats = (tag: string, what: 'rows' | 'columns'): number =>
  tag.includes('-repeated')
    ? Math.max(1, Number(attribute(tag, `number-${what}-repeated`)) || 1)
    : 1;

/** Empty cells do not count: they are commonly repeated to the edge of the sheet. */
export function cellsOnceRepeated(content: string): number {
  let [cells, rows] = [0, 1];
  for (const [tag, kind] of content.matchAll(/<(?:\w+:)?table-(row|cell)(?:\s[^<>]*)?>/g)) {
    if (kind === 'row') rows = repeats(tag, 'rows');
    else if (!tag.endsWith('/>') && tag.includes('value-type'))
      cells += rows * repeats(tag, 'columns');
  }
  return cells;
}

/** For each sheet in turn, whether its style hides it. */
export function hiddenTables(content: string): boolean[] {
  const hiding = new Set<string | undefined>();
  const hidden: boolean[] = [];
  let style = '';
  for (const [tag, kind] of content.matchAll(/<\w+:(style|table-properties|table)\s[^<>]*>/g)) {
    if (kind === 'style') style = attribute(tag, 'name') ?? '';
    else if (kind === 'table-properties') {
      if (attribute(tag, 'display') === 'false') hiding.add(style);
    } else if (!tag.endsWith('/>')) hidden.push(hiding.has(attribute(tag, 'style-name')));
  }
  return hidden;
}
