// Reading and writing with a running CRC-32. Neither allocates.
import {
  errno,
  fd_read,
  fd_write,
} from "@assemblyscript/wasi-shim/assembly/bindings/wasi_snapshot_preview1";
import { BAD_INPUT, explain, fail, FAILED } from "./host";

/** Some hosts count bytes in 31 bits. */
const MOST_BYTES: usize = 1 << 26;
const BUFFER_BYTES: usize = 1 << 16;

/** An address and a length for the host, then how many bytes it has moved. */
const VECTOR = memory.data(12, 4);

const CRC_TABLE = new StaticArray<u32>(256);
for (let byte = 0; byte < 256; byte++) {
  let sum = <u32>byte;
  for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  CRC_TABLE[byte] = sum;
}

export function checksum(start: usize, bytes: usize, before: u32 = 0): u32 {
  let sum = ~before;
  for (let i: usize = 0; i < bytes; i++)
    sum = (sum >> 8) ^ unchecked(CRC_TABLE[(sum ^ load<u8>(start + i)) & 255]);
  return ~sum;
}

/** Returns how many bytes there were, which is fewer only at the end of the file. */
export function read(file: u32, name: string, start: usize, bytes: usize): usize {
  let done: usize = 0;
  while (done < bytes) {
    const code = fd_read(file, vector(start + done, bytes - done), 1, VECTOR + 8);
    if (code == errno.INTR || code == errno.AGAIN) continue;
    if (code != errno.SUCCESS) fail(BAD_INPUT, `${name}: It cannot be read. ${explain(code)}`);
    if (load<usize>(VECTOR, 8) == 0) break;
    done += load<usize>(VECTOR, 8);
  }
  return done;
}

export class Writer {
  private readonly buffer: usize = heap.alloc(BUFFER_BYTES);
  private used: usize = 0;
  private sum: u32 = 0;

  constructor(
    private readonly file: u32,
    private readonly name: string,
  ) {}

  bytes(start: usize, count: usize): void {
    while (count > 0) {
      if (this.used == BUFFER_BYTES) this.flush();
      const part = min(count, BUFFER_BYTES - this.used);
      memory.copy(this.buffer + this.used, start, part);
      this.used += part;
      start += part;
      count -= part;
    }
  }

  number<T>(value: T): void {
    if (this.used + sizeof<T>() > BUFFER_BYTES) this.flush();
    store<T>(this.buffer + this.used, value);
    this.used += sizeof<T>();
  }

  /** Ends with the checksum of all that went before. */
  finish(): void {
    this.flush();
    this.number<u32>(this.sum);
    this.flush();
  }

  private flush(): void {
    this.sum = checksum(this.buffer, this.used, this.sum);
    for (let done: usize = 0; done < this.used;) {
      const code = fd_write(this.file, vector(this.buffer + done, this.used - done), 1, VECTOR + 8);
      if (code == errno.SUCCESS) done += load<usize>(VECTOR, 8);
      else if (code != errno.INTR && code != errno.AGAIN)
        fail(FAILED, `${this.name}: It cannot be written. ${explain(code)}`);
    }
    this.used = 0;
  }
}

function vector(start: usize, bytes: usize): usize {
  store<usize>(VECTOR, start);
  store<usize>(VECTOR, min(bytes, MOST_BYTES), 4);
  return VECTOR;
}
