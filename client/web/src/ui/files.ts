/** Text files as people save them, and files for them to save. */

/** Reads UTF-8 or UTF-16, with or without a byte order mark, and otherwise Windows-1252. */
function decodeText(data: Uint8Array): string {
  const [first, second] = data;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder("utf-16le").decode(data);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(data);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(data);
  } catch {
    return new TextDecoder("windows-1252").decode(data);
  }
}

async function contentOf(file: File): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch(() => {
    throw new Error(`The file ${file.name} cannot be read. Choose it again; if it is a folder, add the files in it.`);
  });
}

/** A browser cannot send a file that has changed on disk since it was chosen, so we keep what it held then. */
export const copyOf = async (file: File): Promise<Blob> => new Blob([await contentOf(file)]);

export async function areEqual(first: Blob, second: Blob): Promise<boolean> {
  if (first.size !== second.size) return false;
  const [a, b] = [new Uint8Array(await first.arrayBuffer()), new Uint8Array(await second.arrayBuffer())];
  return a.every((byte, index) => byte === b[index]);
}

/** The name itself if it is free, or else the first free one of "part (2).stl", "part (3).stl" and so on. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); ++count) free = name.replace(/(\.[^./]*)?$/, ` (${count})$1`);
  return free;
}

export async function readText(file: File, maxMegabytes: number): Promise<string> {
  if (file.size > maxMegabytes * 1e6)
    throw new Error(`The file ${file.name} is larger than the limit of ${maxMegabytes} MB.`);
  return decodeText(new Uint8Array(await contentOf(file)));
}

export function save(name: string, content: Blob): void {
  const anchor = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export const svgFile = (svg: string): Blob => new Blob([svg], { type: "image/svg+xml" });
