// Requests that give up, as a poor signal never does.
export const PATIENCE = 8000;

// Resolves to what `read` makes of the response, or to null if it did not all arrive in time.
export async function ask(url, options, read, patience = PATIENCE) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), patience);
  try {
    return await read(await fetch(url, { ...options, signal: stop.signal }));
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// Posts `body`, if there is one. A reply without the key `expected` is from a proxy or a sign-in portal.
export async function askServer(url, expected, body) {
  const options = { method: body ? "POST" : "GET", headers: { Accept: "application/json" }, body };
  const reply = await ask(url, options, async (response) => ({ ...(await response.json()), ok: response.ok }));
  if (reply?.ended) dispatchEvent(new Event("link-ended"));
  return reply && (expected in reply || "stopped" in reply) ? reply : null;
}

export async function isReachable() {
  const read = async (response) => (await response.json()).database === "ok";
  return Boolean(await ask("/healthz?only=database", { cache: "no-store" }, read, 3000));
}
