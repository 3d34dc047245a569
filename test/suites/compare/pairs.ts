// Ciphers in C, each written plainly and then as optimised code would have it. All are keyed by seed(KEY).

const HEAD = '#include <stdint.h>\ntypedef uint32_t u32; typedef uint64_t u64;\n';
const ROTL = 'static u32 rotl(u32 v, int k) { return v << k | v >> (32 - k); }\n';

const SQUARE = `static u64 x, c;
void seed(u64 key) { x = key; c = key >> 7 | 1; }
u32 next(void) { x += (x * x | 5) + c; c += 0x9e3779b97f4a7c15; return x >> 32; }`;

const MIXED = `${ROTL}static u32 a, b, c;
void seed(u64 key) { a = key; b = key >> 32; c = 1; }
u32 next(void) { u32 y = rotl(a, 7) ^ b; a += a * a | 5; b = rotl(b + a, 9) ^ c; c = c * 69069 + 1; return y; }`;

const FOLDED = `static u32 x, c, carry;
void seed(u64 key) { x = key; c = key >> 32; carry = 0; }
u32 next(void) {
  u32 old = c;
  c += 0x4d34d34d + carry;
  carry = c < old;
  u32 u = x + c, a = u & 0xffff, b = u >> 16;
  return x = ((((a * a >> 17) + a * b) >> 15) + b * b) ^ u * u;
}`;

const LAGGED = `static u32 s[8];
void seed(u64 key) { for (int i = 0; i < 8; i++) s[i] = key >> 4 * i; }
u32 next(void) { u32 y = s[0] + (s[3] ^ s[7] >> 3); for (int i = 0; i < 7; i++) s[i] = s[i + 1]; return s[7] = y; }`;

const REGISTER = `static u32 r;
void seed(u64 key) { r = key | 1; }
u32 next(void) { for (int i = 0; i < 8; i++) r = r & 1 ? r >> 1 ^ 0xedb88320 : r >> 1; return r; }`;

const step = (body) => `static u32 x, y;
void seed(u64 key) { x = key; y = key >> 32; }
u32 next(void) { u32 t = ${body}; y = x; return x = t; }`;

function crcTable() {
  const entry = (index) => [...Array(8)].reduce((r) => (r & 1 ? (r >>> 1) ^ 0xedb88320 : r >>> 1) >>> 0, index);
  return [...Array(256).keys()].map((index) => `${entry(index)}u`).join(', ');
}

const PAIRS = {
  'renamed and reordered words': [
    MIXED,
    `${ROTL}static struct { u32 n, q, p; } s;
void seed(u64 key) { s.n = 1; s.q = key >> 32; s.p = key; }
u32 next(void) { u32 y = s.q ^ rotl(s.p, 7); s.p = (5 | s.p * s.p) + s.p; s.q = s.n ^ rotl(s.p + s.q, 9); s.n += 1 + 69068 * s.n; return y; }`,
  ],
  'two steps at once': [
    MIXED,
    `${MIXED.replace('u32 next', 'static u32 half')}\nu64 next(void) { u64 low = half(); return low | (u64)half() << 32; }`,
  ],
  'a word in halves': [
    SQUARE,
    `static u32 xl, xh, cl, ch;
void seed(u64 key) { xl = key; xh = key >> 32; cl = key >> 7 | 1; ch = key >> 39; }
u32 next(void) {
  u64 square = (u64)xl * xl;
  u32 sl = (u32)square | 5, sh = (u32)(square >> 32) + 2 * xl * xh;
  xl += sl; xh += sh + (xl < sl);
  xl += cl; xh += ch + (xl < cl);
  cl += 0x7f4a7c15; ch += 0x9e3779b9 + (cl < 0x7f4a7c15);
  return xh;
}`,
  ],
  'a square from its quarters, and a carry that is kept with its constant': [
    FOLDED,
    `static u32 x, c, step;
void seed(u64 key) { x = key; c = key >> 32; step = 0x4d34d34d; }
u32 next(void) {
  u32 old = c;
  c += step;
  step = 0x4d34d34d + (c < old);
  u64 square = (u64)(x + c) * (x + c);
  return x = square ^ square >> 32;
}`,
  ],
  'a counter that runs a step ahead': [
    SQUARE,
    `static u64 x, c;
void seed(u64 key) { x = key; c = (key >> 7 | 1) - 0x9e3779b97f4a7c15; }
u32 next(void) { c += 0x9e3779b97f4a7c15; x += (x * x | 5) + c; return x >> 32; }`,
  ],
  'the high half of a product from four small ones': [
    `static u64 x;
void seed(u64 key) { x = key; }
u64 next(void) { x += 0xa0761d6478bd642f; unsigned __int128 p = (unsigned __int128)x * (x ^ 0xe7037ed1a0b428db); return p ^ p >> 64; }`,
    `static u64 x;
void seed(u64 key) { x = key; }
u64 next(void) {
  x += 0xa0761d6478bd642f;
  u64 y = x ^ 0xe7037ed1a0b428db, a = (u32)x, b = x >> 32, c = (u32)y, d = y >> 32;
  u64 middle = (a * c >> 32) + (u32)(a * d) + (u32)(b * c);
  return x * y ^ (b * d + (a * d >> 32) + (b * c >> 32) + (middle >> 32));
}`,
  ],
  'a ring buffer': [
    LAGGED,
    `static u32 s[8], at;
void seed(u64 key) { at = 0; for (int i = 0; i < 8; i++) s[i] = key >> 4 * i; }
u32 next(void) { u32 y = s[at] += s[at + 3 & 7] ^ s[at + 7 & 7] >> 3; at = at + 1 & 7; return y; }`,
  ],
  'a table for eight steps of a register': [
    REGISTER,
    `static const u32 T[256] = {${crcTable()}};
static u32 r;
void seed(u64 key) { r = key | 1; }
u32 next(void) { return r = r >> 8 ^ T[r & 255]; }`,
  ],
  'a mask for a branch': [
    REGISTER,
    REGISTER.replace('r & 1 ? r >> 1 ^ 0xedb88320 : r >> 1', 'r >> 1 ^ (-(r & 1) & 0xedb88320)'),
  ],
  'shifts for a product': [step('x * 1025 + y * 7'), step('(x << 10) + (y << 3) + x - y')],
  "Horner's rule": [step('1 + 3 * x + 2 * x * x + 4 * x * x * x + y'), step('y + 1 + x * (3 + x * (2 + 4 * x))')],
  'a product multiplied out': [step('(x + 3) * (x - y)'), step('x * x - x * y + 3 * x - 3 * y')],
  'a sum as XOR and AND': [step('x * x + y'), step('(x * x ^ y) + 2 * (x * x & y)')],
  'a choice in fewer operations': [step('(x & y | ~x & x >> 3) + 1'), step('1 + (x >> 3 ^ x & (y ^ x >> 3))')],
  'a parity by folding': [
    step('x << 1 | __builtin_popcount(x & 0xd0000001 ^ y) & 1'),
    `static u32 parity(u32 v) { v ^= v >> 16; v ^= v >> 8; v ^= v >> 4; return 0x6996 >> (v & 15) & 1; }
${step('x << 1 | parity(x & 0xd0000001 ^ y)')}`,
  ],
  'a rotation by a varying count': [
    step('(x << (y & 31) | x >> (-y & 31)) + 1'),
    step('1 + (u32)((x | (u64)x << 32) << y % 32 >> 32)'),
  ],
};

export const EQUAL_PAIRS = Object.entries(PAIRS).map(([title, [left, right]]) => [title, HEAD + left, HEAD + right]);
