// The functions that exported C may call. A word is a native integer up to 64 bits, and a struct of 32-bit limbs above.
// Each kind has its own primitives, and the rest is written once in terms of those. A file gets only what it calls.

type HelperTable = Readonly<Record<string, string>>;

const NATIVE: HelperTable = {
  word_of: '(uint64_t value) { return WORD(value); }',
  word_low: '(word a) { return a; }',
  word_add: '(word a, word b) { return WORD(a + b); }',
  word_sub: '(word a, word b) { return WORD(a - b); }',
  word_mul: '(word a, word b) { return WORD(a * b); }',
  word_or: '(word a, word b) { return a | b; }',
  word_shl: '(word a, unsigned count) { return WORD(a << count); }',
  word_shr: '(word a, unsigned count) { return a >> count; }',
  word_bit: '(word a, unsigned index) { return a >> index & 1; }',
  is_less: '(word a, word b) { return a < b; }',
  is_equal: '(word a, word b) { return a == b; }',
  rotl: '(word a, unsigned count) { return WORD(a << count | a >> (BITS - count) % BITS); }',
  modulo: '(word a, word b) { return b ? a % b : a; }',
  load_bytes: `(const uint8_t *bytes, unsigned count) {
  word a = 0;
  for (unsigned i = 0; i < count; i++) a |= (word)bytes[i] << 8 * i;
  return a;
}`,
  store_bytes: `(uint8_t *bytes, word a, unsigned count) {
  for (unsigned i = 0; i < count; i++) bytes[i] = (uint8_t)(a >> 8 * i);
}`,
};

const limbwise = (operator: string): string => `(word a, word b) {
  for (int i = 0; i < LIMBS; i++) a.limb[i] ${operator}= b.limb[i];
  return a;
}`;

const carrying = (second: string, first: number): string => `(word a, word b) {
  uint64_t sum = ${first};
  for (int i = 0; i < LIMBS; i++, sum >>= 32) {
    sum += (uint64_t)a.limb[i] + ${second};
    a.limb[i] = (uint32_t)sum;
  }
  return word_cut(a);
}`;

const WIDE: HelperTable = {
  word_cut: `(word a) {
  a.limb[LIMBS - 1] &= UINT32_MAX >> (32 * LIMBS - BITS);
  return a;
}`,
  limb_at: '(word a, int index) { return index >= 0 && index < LIMBS ? a.limb[index] : 0; }',
  word_of: `(uint64_t value) {
  const word a = {{(uint32_t)value, (uint32_t)(value >> 32)}};
  return a;
}`,
  word_low: '(word a) { return a.limb[0] | (uint64_t)a.limb[1] << 32; }',
  word_add: carrying('b.limb[i]', 0),
  word_sub: carrying('(uint32_t)~b.limb[i]', 1),
  word_mul: `(word a, word b) {
  word product = {{0}};
  for (int i = 0; i < LIMBS; i++) {
    uint64_t sum = 0;
    for (int j = 0; i + j < LIMBS; j++, sum >>= 32) {
      sum += (uint64_t)a.limb[j] * b.limb[i] + product.limb[i + j];
      product.limb[i + j] = (uint32_t)sum;
    }
  }
  return word_cut(product);
}`,
  word_and: limbwise('&'),
  word_or: limbwise('|'),
  word_xor: limbwise('^'),
  word_shl: `(word a, unsigned count) {
  word moved;
  for (int i = 0, from = -(int)(count / 32); i < LIMBS; i++, from++) {
    moved.limb[i] = (uint32_t)((limb_at(a, from) << 32 | limb_at(a, from - 1)) >> (32 - count % 32));
  }
  return word_cut(moved);
}`,
  word_shr: `(word a, unsigned count) {
  word moved;
  for (int i = 0, from = (int)(count / 32); i < LIMBS; i++, from++) {
    moved.limb[i] = (uint32_t)((limb_at(a, from + 1) << 32 | limb_at(a, from)) >> count % 32);
  }
  return moved;
}`,
  word_bit: '(word a, unsigned index) { return a.limb[index / 32] >> index % 32 & 1; }',
  is_less: `(word a, word b) {
  unsigned less = 0;
  for (int i = 0; i < LIMBS; i++) less = a.limb[i] == b.limb[i] ? less : a.limb[i] < b.limb[i];
  return less;
}`,
  is_equal: `(word a, word b) {
  uint32_t changes = 0;
  for (int i = 0; i < LIMBS; i++) changes |= a.limb[i] ^ b.limb[i];
  return changes == 0;
}`,
  rotl: '(word a, unsigned count) { return word_or(word_shl(a, count), word_shr(a, BITS - count)); }',
  modulo: `(word a, word b) {
  word rest = word_of(0);
  for (unsigned i = BITS; i-- > 0;) {
    const unsigned overflows = word_bit(rest, BITS - 1);
    rest = word_or(word_shl(rest, 1), word_of(word_bit(a, i)));
    if (overflows || !is_less(rest, b)) rest = word_sub(rest, b);
  }
  return rest;
}`,
  load_bytes: `(const uint8_t *bytes, unsigned count) {
  word a = word_of(0);
  for (unsigned i = 0; i < count; i++) a = word_or(a, word_shl(word_of(bytes[i]), 8 * i));
  return a;
}`,
  store_bytes: `(uint8_t *bytes, word a, unsigned count) {
  for (unsigned i = 0; i < count; i++) bytes[i] = (uint8_t)word_low(word_shr(a, 8 * i));
}`,
};

const shifting = (primitive: string): string => `(word a, word count) {
  return is_less(count, word_of(BITS)) ? ${primitive}(a, (unsigned)word_low(count)) : word_of(0);
}`;

const zerosFrom = (index: string): string => `(word a) {
  unsigned count = BITS;
  for (unsigned i = BITS; i-- > 0;) count = word_bit(a, ${index}) ? i : count;
  return word_of(count);
}`;

const COMMON: HelperTable = {
  shift_left: shifting('word_shl'),
  shift_right: shifting('word_shr'),
  rotate_left: '(word a, word count) { return rotl(a, (unsigned)word_low(modulo(count, word_of(BITS)))); }',
  rev: `(word a) {
  word reversed = word_of(0);
  for (unsigned i = 0; i < BITS; i++) reversed = word_or(reversed, word_shl(word_of(word_bit(a, i)), BITS - 1 - i));
  return reversed;
}`,
  clz: zerosFrom('BITS - 1 - i'),
  ctz: zerosFrom('i'),
  popcount: `(word a) {
  unsigned count = 0;
  for (unsigned i = 0; i < BITS; i++) count += word_bit(a, i);
  return word_of(count);
}`,
  inverse: `(word odd) {
  word result = word_of(1), product = odd;
  for (unsigned i = 1; i < BITS; i++) {
    const word digit = word_of(word_bit(product, i));
    result = word_or(result, word_shl(digit, i));
    product = word_add(product, word_mul(word_shl(odd, i), digit));
  }
  return result;
}`,
  power: `(word base, word exponent) {
  word result = word_of(1);
  for (unsigned i = 0; i < BITS; i++, base = word_mul(base, base)) {
    if (word_bit(exponent, i)) result = word_mul(result, base);
  }
  return result;
}`,
  binom: `(word a, unsigned index) {
  word above = word_of(1), below = word_of(1);
  unsigned twos = 0;
  for (unsigned j = 1; j <= index; j++, a = word_sub(a, word_of(1))) {
    const word zeros = ctz(a);
    unsigned odd = j;
    for (twos += (unsigned)word_low(zeros); odd % 2 == 0; odd /= 2) twos--;
    above = word_mul(above, shift_right(a, zeros));
    below = word_mul(below, word_of(odd));
  }
  return twos < BITS ? word_shl(word_mul(above, inverse(below)), twos) : word_of(0);
}`,
  load_bits: `(const uint8_t *bytes, unsigned from, unsigned count) {
  word a = word_of(0);
  for (unsigned i = 0; i < count; i++, from++) a = word_or(a, word_shl(word_of(bytes[from / 8] >> from % 8 & 1), i));
  return a;
}`,
  store_bits: `(uint8_t *bytes, unsigned from, word a, unsigned count) {
  for (unsigned i = 0; i < count; i++, from++) bytes[from / 8] |= (uint8_t)(word_bit(a, i) << from % 8);
}`,
};

/** What those return that give no word. */
const RESULTS: HelperTable = {
  word_low: 'uint64_t',
  limb_at: 'uint64_t',
  word_bit: 'unsigned',
  is_less: 'unsigned',
  is_equal: 'unsigned',
  store_bytes: 'void',
  store_bits: 'void',
};

export const HELPER_NAMES = Object.keys({ ...NATIVE, ...WIDE, ...COMMON });

/** The definitions that the code needs, each before its callers. */
export function helpersFor(code: string, isWide: boolean): string[] {
  const table: HelperTable = { ...(isWide ? WIDE : NATIVE), ...COMMON };
  const definitions = new Map<string, string>();
  const define = (text: string): void => {
    for (const [, name] of text.matchAll(/\b(\w+)\(/g)) {
      if (!Object.hasOwn(table, name) || definitions.has(name)) continue;
      define(table[name]);
      definitions.set(name, `static ${RESULTS[name] ?? 'word'} ${name}${table[name]}`);
    }
  };
  define(code);
  return [...definitions.values()];
}
