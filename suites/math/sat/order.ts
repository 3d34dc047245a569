// Which variable the solver decides next: the one that took part in the most conflicts, recent ones counting most.

const DECAY = 0.92;
const RESCALE = 1e100;

export class VariableOrder {
  private readonly activity: number[] = [];
  private readonly heap: number[] = [];
  /** Where each variable is in the heap, or −1. */
  private readonly places: number[] = [];
  private increment = 1;

  add(variable: number): void {
    this.activity.push(0);
    this.places.push(-1);
    this.restore(variable);
  }

  restore(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.heap.length);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE) return;
    this.activity.forEach((value, variable) => (this.activity[variable] = value / RESCALE));
    this.increment /= RESCALE;
  }

  /** Takes out the most active variable. */
  pop(): number | undefined {
    const { heap, activity } = this;
    const [top, last] = [heap.at(0), heap.pop()];
    if (top === undefined || last === undefined) return undefined;
    this.places[top] = -1;
    if (heap.length === 0) return top;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      this.put(heap[child], at);
      at = child;
    }
    this.put(last, at);
    return top;
  }

  private rise(variable: number, from: number): void {
    const { heap, activity } = this;
    let at = from;
    if (at === heap.length) heap.push(variable);
    for (; at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]; at = (at - 1) >> 1) {
      this.put(heap[(at - 1) >> 1], at);
    }
    this.put(variable, at);
  }

  private put(variable: number, at: number): void {
    this.heap[at] = variable;
    this.places[variable] = at;
  }
}
