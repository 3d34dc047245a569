// The memory that `malloc` gives out. Its books are kept here, where no wild pointer can reach them.
import { NULL_ADDRESS } from './code/terms';
import { PAGE_BYTES } from './emit/binary';
import { RUN_LIMITS, STOPS } from './limits';

const ALIGNMENT = 16;

/** A reason to end the run, which still lacks its line. */
export class HostStop extends Error {}

/** The size of each block that is in use, the addresses of the free ones by their rounded size, and where all end. */
interface HeapBooks {
  readonly used: Map<number, number>;
  readonly free: Map<number, number[]>;
  top: number;
}

const rounded = (size: number): number => ALIGNMENT * Math.ceil(Math.max(1, size) / ALIGNMENT);

function copyOf({ used, free, top }: HeapBooks): HeapBooks {
  return { used: new Map(used), free: new Map([...free].map(([size, addresses]) => [size, [...addresses]])), top };
}

export class Heap {
  private books: HeapBooks;
  private view = new Uint8Array();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly start: number,
  ) {
    this.books = { used: new Map(), free: new Map(), top: start };
  }

  /** All of linear memory. Growing it empties the earlier view. */
  get bytes(): Uint8Array {
    return this.view.length > 0 ? this.view : (this.view = new Uint8Array(this.memory.buffer));
  }

  get isInUse(): boolean {
    return this.books.used.size > 0;
  }

  /** The block is filled with zeros, so that no run depends on an earlier one. */
  allocate(size: number): number {
    const { books, bytes } = this;
    const address = books.free.get(rounded(size))?.pop() ?? books.top;
    const end = address + rounded(size);
    if (end > RUN_LIMITS.memoryBytes || books.used.size >= RUN_LIMITS.blocks) throw new HostStop(STOPS.memory);
    bytes.fill(0, address, end);
    if (end > bytes.length) this.memory.grow(Math.ceil((end - bytes.length) / PAGE_BYTES));
    books.top = Math.max(books.top, end);
    books.used.set(address, size);
    return address;
  }

  sizeOfBlock(address: number): number {
    const size = address >>> 0 === NULL_ADDRESS ? 0 : this.books.used.get(address);
    if (size === undefined) throw new HostStop(STOPS.notAllocated);
    return size;
  }

  free(address: number): void {
    const { books } = this;
    const size = rounded(this.sizeOfBlock(address));
    if (!books.used.delete(address)) return;
    if (address + size === books.top) books.top = address;
    else if (!books.free.get(size)?.push(address)) books.free.set(size, [address]);
  }

  /** Returns a function that puts the heap back as it is now. */
  save(): () => void {
    const [books, bytes] = [copyOf(this.books), this.bytes.slice(this.start, this.books.top)];
    return () => {
      this.books = copyOf(books);
      this.bytes.set(bytes, this.start);
    };
  }
}
