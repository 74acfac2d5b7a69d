/** The body as text, or undefined as soon as it passes `maxBytes`. */
export async function readCapped(
  message: Request | Response,
  maxBytes: number,
): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = message.body?.getReader();
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length;
    if (size > maxBytes) return undefined;
    chunks.push(part.value);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
