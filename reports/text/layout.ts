// Fixed-width text: wrapping and aligned columns.

/** Breaks at spaces, but not within `a = b` or `2^j + 1`. A word longer than the line stays whole. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<![=≡±]|\+(?= \d)) (?![=≡±]|\+ \d)/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** `lines` to the right of `lead`, whose visible width is `leadWidth`. */
export function hang(lead: string, leadWidth: number, lines: readonly string[]): string[] {
  return lines.map((line, index) => ((index === 0 ? lead : ' '.repeat(leadWidth)) + line).trimEnd());
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

/** Columns of numbers are set flush right. The first row is the heading. */
export function align(rows: readonly (readonly string[])[]): string[] {
  const columns = rows[0].map((_, index) => rows.map((row) => row[index] ?? ''));
  const padded = columns.map((cells) => {
    const width = widest(cells);
    const numeric = cells.slice(1).every((cell) => /^[-\d.,e+/%]*$/.test(cell));
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  return rows.map((_, index) =>
    padded
      .map((cells) => cells[index])
      .join('  ')
      .trimEnd(),
  );
}
