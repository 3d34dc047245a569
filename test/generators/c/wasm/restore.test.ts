import { compiled } from '../../../../scripts/c-fuzzer/compiled';

const CODE = `
  static unsigned small = 1, large[1 << 15], aside, behind, *pointer, *block, kept;
  void once(void) { pointer = &behind; block = malloc(8); block[1] = 7; large[9] = 2; }
  void stream(void) { aside += 100; }
  unsigned setup(void) {
    __tcheck_restore();
    static unsigned calls;
    unsigned *fresh = malloc(1 << 20);
    kept++;
    return small++ + large[9]++ + aside + (*pointer)++ + block[1]++ + calls++ + fresh[5]++;
  }
  unsigned many(unsigned count) { unsigned sum = 0; while (count--) sum += setup(); return sum; }`;

test('every setup starts from the memory that was saved, whichever entry has changed it', () => {
  const { call, instance, bytesOf } = compiled(CODE, ['once', 'stream', 'setup', 'many'], ['kept']);
  call('once');
  instance.save();
  expect(call('setup')).toBe(10n);
  call('stream');
  expect(call('setup')).toBe(10n);
  // Without its heap being restored, this would run out of memory.
  expect(call('many', 300)).toBe(3000n);
  expect(new Uint32Array(bytesOf('kept').slice().buffer)[0]).toBe(302);
});

test('a restore gives the whole limit of operations again', () => {
  const code = `static unsigned x;
    void run(int restores) { for (int i = 0; i < 99; i++) {
      if (restores) __tcheck_restore();
      for (int j = 0; j < 999; j++) x = x * x + j; } }`;
  const { call, instance } = compiled(code, ['run'], [], 2 ** 16);
  instance.save();
  expect(call('run', 1)).toBeUndefined();
  expect(() => call('run', 0)).toThrow('after 2^16 operations');
});
