// A design's names and descriptions as C text, in which they can never become code.

const KEYWORDS =
  'alignas alignof asm auto bool break case char const constexpr continue default defined do double else enum extern ' +
  'false float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert ' +
  'struct switch thread_local true typedef typeof union unsigned void volatile while';
/** What compilers, <stdint.h> and eSTREAM's headers may define. */
const RESERVED =
  /^(?:_|ECRYPT_|(?:U?INT|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)\w*_(?:MIN|MAX|WIDTH|C)$|ROT[LR]\d|U\d+(?:TO|[CV]$)|[us](?:8|16|32|64)$|(?:linux|unix|i386|main|NULL)$)|_t$/;
/** The functions of the C library that compilers know without a header. Those of mathematics also end in f or l. */
const MATHEMATICS =
  'a?(?:sin|cos|tan)h?|atan2|sincos|exp(?:2|10|m1)?|log(?:2|10|1p|b)?|ilogb|pow(?:10)?|sqrt|cbrt|hypot|erfc?|[lt]?gamma|' +
  '[jy][01n]|ceil|floor|trunc|l{0,2}r(?:ound|int)|roundeven|nearbyint|f(?:abs|mod|min|max|dim|ma)|rem(?:ainder|quo)|' +
  'drem|modf|(?:fr|ld)exp|scalbl?n?|next(?:after|toward)|copysign|signbit|significand|nan|finite|arg|real|imag|onj|proj';
const OTHERS =
  '(?:l{0,2}|imax)abs|ffsl{0,2}|r?index|b(?:copy|zero|cmp)|(?:str|stp|mem)[a-z]+|(?:is|to)[a-z]{3,7}|[a-z]*(?:print|scan)f|' +
  'f?put(?:s|c|char)|fwrite|(?:m|c|re|aligned_)alloc|alloca|free|exit|abort|fork|exec[lv][ep]?|d?c?gettext|fe[a-z]{6,}';
const LIBRARY = new RegExp(`^(?:c?(?:${MATHEMATICS})[fl]?|${OTHERS})$`);
const LINE_WIDTH = 100;

/** Gives each name an identifier of its own, which is the name itself wherever C allows that. */
export class Identifiers {
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.taken = new Set([...KEYWORDS.split(' '), ...reserved]);
  }

  of(name: string): string {
    const known = this.given.get(name);
    if (known) return known;
    const spelled = name
      .replace(/′$/, '')
      .replace('.', '_')
      .replace(/\W/gu, (letter) => `x${letter.codePointAt(0)?.toString(16)}`);
    let identifier = RESERVED.test(spelled) ? `my_${spelled}_` : spelled;
    while (this.taken.has(identifier)) identifier += '_';
    this.given.set(name, identifier);
    this.taken.add(identifier);
    return identifier;
  }

  ofFunction(name: string): string {
    return this.of(LIBRARY.test(name) ? `${name}.of` : name);
  }

  /** For a local variable. The same wish gives the same identifier, and never that of a name. */
  fresh(wish: string): string {
    return this.taken.has(wish) ? this.fresh(`${wish}_`) : wish;
  }
}

/** Lines that cannot end the comment, open another, or join the next line through a backslash or a trigraph. */
export function commentOf(paragraphs: readonly string[]): string[] {
  const lines = paragraphs.flatMap((paragraph) => {
    const plain = paragraph.replace(/[\p{C}\p{Z}]+/gu, ' ').replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ');
    const pieces = plain.trim().match(new RegExp(`.{1,${LINE_WIDTH}}(?: |$)|.{1,${LINE_WIDTH}}`, 'gu')) ?? [''];
    return pieces.map((piece) => piece.trimEnd().replace(/\\$/, '\\.'));
  });
  return ['/*', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

export function stringOf(text: string): string {
  const escaped = [...Buffer.from(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !/["\\?]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function block(head: string, body: readonly string[]): string[] {
  return [`${head} {`, ...indented(body), '}'];
}

/** The items of an initialiser, as many to a line as fit. */
export function packed(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last && last.length + item.length < LINE_WIDTH) lines[lines.length - 1] += ` ${item},`;
    else lines.push(`${item},`);
  }
  return lines;
}
