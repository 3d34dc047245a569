name: lark
kind: wreath
bits: 64
keyBytes: 16
ivBytes: 8
functions:
  mix: (x ^ (x >> 32)) * 0xd6e8feb86659fd93
  scramble: mix(mix(mix(x + 1)))
control: { lfsr: { polynomial: [127, 63, 0] } }
setup:
  C: scramble(k0 ^ k1) | 5
  x: scramble(scramble(k0 ^ v0) ^ k1)
  lfsr: [scramble(k0) | 1, scramble(k1)]
update: c + x + (x*x | C)
output: mix(mix(mix(x) ^ c)) >> 32
outputBits: 32
