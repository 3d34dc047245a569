import fc from 'fast-check';

/** An arbitrary that shrinks a value by looking at the value alone, not at how it was drawn. */
export class Structural<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly draw: (random: fc.Random) => T,
    private readonly simpler: (value: T) => Iterable<T>,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<T> {
    return new fc.Value(this.draw(random), undefined);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a value from elsewhere may be of any shape
  canShrinkWithoutContext(value: unknown): value is T {
    return false;
  }

  shrink(value: T): fc.Stream<fc.Value<T>> {
    return fc.stream(this.candidates(value));
  }

  private *candidates(value: T): Generator<fc.Value<T>> {
    for (const candidate of this.simpler(value)) yield new fc.Value(candidate, undefined);
  }
}
