# What `npm start` runs: a generator in C, and the catalogue's main designs.
name: A tour of tcheck
jobs:
  # A generator in C, of two parts: its period is full, and yet a few bytes give its state away.
  - check: ../generators/rng.c
  - predict: ../generators/rng.c
    expect: fail
  # The four pair plots of the lecture notes, small enough to measure in full.
  - check: [lcg, klimov-shamir, klimov-shamir-poor-pairs, mahler]
    bits: 17
  # Proved at their real width.
  - check: [klimov-shamir, exponential, inversive, delta-wild, truncated, multiword-klimov-shamir]
  - check: [wreath-odd, wreath-lfsr, abc-toy, abc-32]
  # Broken on purpose: their designs say what must fail.
  - check: [rc6, splits-at-47]
  # Exact properties do not make a keystream random.
  - battery: [truncated, truncated-lcg]
    maxBytes: 1MiB
    expect: fail
  - battery: chacha20
    maxBytes: 4MiB
