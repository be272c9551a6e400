// Bytes as text, deflated and in URL-safe base64: a score in a link, and the module in the page.

export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Fails if the text is damaged, or holds more than `maxBytes`. */
export async function unpack(packed: string, maxBytes = Infinity): Promise<Response> {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.getReader();
  const parts = [];
  for (let size = 0, next; !(next = await reader.read()).done;) {
    size += next.value.length;
    if (size > maxBytes) {
      throw new Error("too large");
    }
    parts.push(next.value);
  }
  return new Response(new Blob(parts));
}
