// Requests to the service. A failure is thrown as an Error with the server's own message.

export async function call(path, body) {
  const key = document.getElementById("key").value;
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const isJson = body && !(body instanceof FormData);
  if (isJson) headers["Content-Type"] = "application/json";
  let response;
  try {
    response = await fetch(path, { method: body ? "POST" : "GET", headers, body: isJson ? JSON.stringify(body) : body });
  } catch {
    throw new Error("The server cannot be reached.");
  }
  const reply = await response.json().catch(() => null);
  if (response.status === 401) {
    document.getElementById("key-field").hidden = false;
    throw new Error("This server needs its API key. Enter it above.");
  }
  if (!response.ok || !reply) throw new Error(reply?.error?.message ?? `The server answered ${response.status}.`);
  return reply;
}

export function curlCommand(request) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const key = document.getElementById("key").value ? ' -H "Authorization: Bearer $VIRGULE_API_KEY"' : "";
  const url = quoted(new URL("v1/speech", location.href).href);
  return `curl ${url}${key} -H 'Content-Type: application/json' -d ${quoted(JSON.stringify(request))} -o speech.wav`;
}
