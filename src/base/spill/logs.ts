// A log keeps a block's entries in input order until the block is finished. It fills pages of one shared arena; when
// that is full, every log moves to the spill store. There each piece points back to the one before, so that a log of
// any length takes the same few numbers in memory.

import { copyEntries, type EachStretch, type Entries, entriesIn, entryBytes, sharedEntries } from './entries.ts';
import { type SpillHandle, SpillStore, spill, unspill } from './store.ts';

const PAGE = 512;
const LEAST_PAGES = 32;
const PAGES_IN_PIECE = 64;
/** A piece starts with the position and count of the one before. */
const PIECE_HEADER = 16;
/** Pieces are gathered into writes of about this many whole ones. */
const PIECES_IN_WRITE = 4;

/** A stretch of entries in the file; none when `count` is 0. */
interface Piece {
  readonly position: number;
  readonly count: number;
}

/** Plain data, so that any thread can read it. */
export interface Log {
  /** The last piece in the file. The entries in memory follow it. */
  spilled: Piece;
  pages: number[];
  inMemory: number;
  count: number;
}

export function newLog(): Log {
  return { spilled: { position: 0, count: 0 }, pages: [], inMemory: 0, count: 0 };
}

function pieceBytes(channels: number, count: number): number {
  return PIECE_HEADER + Math.ceil((count * entryBytes(channels)) / 8) * 8;
}

/** Where the logs of a job live. */
export class LogStore {
  readonly arena: Entries;
  readonly #tmp: string;
  readonly #freePages: number[] = [];
  #untouchedPage = 0;
  readonly #holders = new Set<Log>();
  #file: SpillStore | undefined;
  /** Nothing else writes to that store, so the place of a piece is known before it is written. */
  #fileSize = 0;
  #outgoing: ArrayBuffer | undefined;

  constructor(channels: number, bytes: number, tmp: string) {
    const pages = Math.max(Math.floor(bytes / (PAGE * entryBytes(channels))), LEAST_PAGES);
    this.arena = sharedEntries(channels, pages * PAGE);
    this.#tmp = tmp;
  }

  /** Where the pieces are, once there are any. */
  get spilled(): SpillHandle | undefined {
    return this.#file?.handle;
  }

  append(log: Log, entries: Entries, start: number, end: number): void {
    for (let at = start; at < end; ) {
      if (log.inMemory % PAGE === 0) this.#addPage(log);
      const used = log.inMemory % PAGE;
      const count = Math.min(PAGE - used, end - at);
      copyEntries(entries, at, at + count, this.arena, log.pages[log.pages.length - 1] * PAGE + used);
      log.inMemory += count;
      at += count;
    }
    log.count += end - start;
  }

  /**
   * Keeps the pages of these logs in place until they are released, so that other threads can read them while other logs
   * grow. Returns false if they take over half of the arena, which leaves too little for that.
   */
  pin(logs: readonly Log[]): boolean {
    for (const log of logs) this.#holders.delete(log);
    return 2 * PAGE * logs.reduce((sum, { pages }) => sum + pages.length, 0) <= this.arena.cells.length;
  }

  /** Gives back a log's pages. */
  release(log: Log): void {
    for (const page of log.pages) this.#freePages.push(page);
    log.pages = [];
    log.inMemory = 0;
    this.#holders.delete(log);
  }

  /** Moves every log that is not pinned to the file. */
  spill(): void {
    const channels = this.arena.channels.length;
    const file = this.#file ?? new SpillStore(0, this.#tmp);
    const outgoing = this.#outgoing ?? new ArrayBuffer(PIECES_IN_WRITE * pieceBytes(channels, PAGES_IN_PIECE * PAGE));
    [this.#file, this.#outgoing] = [file, outgoing];
    let filled = 0;
    const flush = (): void => {
      this.#fileSize += spill(file.handle, new Uint8Array(outgoing, 0, filled)).length;
      filled = 0;
    };
    for (const log of this.#holders) {
      for (let first = 0; first < log.inMemory; first += PAGES_IN_PIECE * PAGE) {
        const count = Math.min(PAGES_IN_PIECE * PAGE, log.inMemory - first);
        if (filled + pieceBytes(channels, count) > outgoing.byteLength) flush();
        new Float64Array(outgoing, filled, 2).set([log.spilled.position, log.spilled.count]);
        const piece = entriesIn(outgoing, filled + PIECE_HEADER, channels, count);
        for (let at = 0; at < count; at += PAGE) {
          const start = log.pages[(first + at) / PAGE] * PAGE;
          copyEntries(this.arena, start, start + Math.min(PAGE, count - at), piece, at);
        }
        log.spilled = { position: this.#fileSize + filled, count };
        filled += pieceBytes(channels, count);
      }
      this.release(log);
    }
    flush();
  }

  close(): void {
    this.#file?.close();
  }

  #addPage(log: Log): void {
    const hasUntouched = this.#untouchedPage * PAGE < this.arena.cells.length;
    if (this.#freePages.length === 0 && !hasUntouched) this.spill();
    // Used pages go first: the untouched ones cost no memory yet.
    log.pages.push(this.#freePages.pop() ?? this.#untouchedPage++);
    this.#holders.add(log);
  }
}

/** Reads logs, on any thread. */
export class LogReader {
  readonly #arena: Entries;
  readonly #incoming: ArrayBuffer;

  constructor(arena: Entries) {
    this.#arena = arena;
    this.#incoming = new ArrayBuffer(pieceBytes(arena.channels.length, PAGES_IN_PIECE * PAGE));
  }

  stretchesOf(log: Log, store: SpillHandle | undefined): EachStretch {
    const channels = this.#arena.channels.length;
    const header = new Float64Array(2);
    const pieces: Piece[] = [];
    for (let piece = log.spilled; piece.count > 0; piece = { position: header[0], count: header[1] }) {
      pieces.push(piece);
      unspill(store as SpillHandle, piece.position, header);
    }
    pieces.reverse();
    return (visit) => {
      for (const { position, count } of pieces) {
        unspill(store as SpillHandle, position, new Uint8Array(this.#incoming, 0, pieceBytes(channels, count)));
        visit(entriesIn(this.#incoming, PIECE_HEADER, channels, count), 0, count);
      }
      for (let at = 0; at < log.pages.length; at++) {
        const start = log.pages[at] * PAGE;
        visit(this.#arena, start, start + Math.min(PAGE, log.inMemory - at * PAGE));
      }
    };
  }
}
