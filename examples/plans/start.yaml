# What `npm start` runs: the cipher of docs/validating.md, and a few designs of the catalogue beside it.
name: A tour of tcheck
jobs:
  # The file that would be submitted: theorems for every key and IV, and a proof that it equals its design.
  - name: every key
    check: ../lark/lark.c
    forAll: true
  - compare: ../lark/lark.yaml
    with: ../lark/lark.c
  # The keystream of one key, and attacks on the setup and the filter. The budgets are small.
  - check: ../lark/lark.yaml
  - battery: ../lark/lark.c
    maxBytes: 64KiB
  - name: setup
    battery: ../lark/lark.c
    only: [keys/equivalent, keys/first-bytes, keys/differential, keys/cube]
    keys: 4
    maxWork: 2^20
  - predict: ../lark/lark.yaml
    expect: { predict/keystream: unknown }
  # Two pair plots of the lecture notes, small enough to measure in full.
  - check: [klimov-shamir, klimov-shamir-poor-pairs]
    bits: 17
  # Broken on purpose: the design says what must fail.
  - check: splits-at-47
  # Exact properties do not make a keystream random or secret.
  - battery: truncated
    maxBytes: 16KiB
    expect: fail
  - predict: truncated-lcg
    expect: fail
