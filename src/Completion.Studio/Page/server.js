/** @import { Draft, Opening, Problem, RunEvent, Shelved } from "./types.js" */

/** The server turned a request down, or a run failed. */
export class Refusal extends Error {
  /** @param {Problem[]} problems */
  constructor(problems) {
    super(problems.map((problem) => problem.message).join("\n"));
    this.problems = problems;
  }
}

const gone = "The studio no longer answers. Start `completion studio` again, and open the address that it prints.";

/**
 * @param {string} route
 * @param {RequestInit} request
 */
async function ask(route, request = {}) {
  const response = await fetch(`/api/${route}`, request).catch((error) => {
    throw request.signal?.aborted ? error : new Error(gone);
  });
  if (!response.ok) {
    const body = await response.json().catch(() => ({ problems: [{ message: gone }] }));
    throw new Refusal(body.problems);
  }
  return response;
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {BodyInit} [body]
 * @param {AbortSignal} [signal]
 */
const post = (route, query, body, signal) => ask(`${route}?${new URLSearchParams(query)}`, { method: "POST", body, signal });

/** @param {Promise<Response>} response */
const json = async (response) => (await response).json();

/** @type {Opening} */
export const opening = await json(ask("opening"));

/** @returns {Promise<{photo: Shelved, mask: Shelved}>} */
export const sample = () => json(post("sample", {}));

/**
 * Uploads a photo or, given the photo that it lies on, a mask.
 * @param {File} file
 * @param {Shelved} [under]
 * @returns {Promise<Shelved>}
 */
export async function upload(file, under) {
  if (file.size > opening.uploadBytes) {
    throw new Error(
      `${file.name} is larger than ${opening.uploadBytes >> 20} MB, the limit. Name it on the command line instead.`,
    );
  }
  return json(under ? post("masks", { name: file.name, photo: under.id }, file) : post("photos", { name: file.name }, file));
}

/** @param {Shelved} file */
export const viewOf = (file) => `/api/files/${file.id}/view`;

/**
 * @param {string} runId
 * @param {string} name
 * @returns {Promise<Shelved>}
 */
export const keep = (runId, name) => json(post(`runs/${runId}/keep`, { name }));

/**
 * @param {"runs" | "files"} kind
 * @param {string} id
 * @param {string} ending
 */
export async function encode(kind, id, ending) {
  const response = await ask(`${kind}/${id}/as/${ending}`);
  const warnings = decodeURIComponent(response.headers.get("Completion-Warnings") ?? "")
    .split("\n")
    .filter(Boolean);
  return { file: await response.blob(), warnings };
}

/**
 * @param {Draft} draft
 * @param {string} ending Of the file that the pipeline is to write.
 */
export const bundle = async (draft, ending) => (await post("bundle", { ending }, JSON.stringify(draft))).blob();

/**
 * @param {Draft} draft
 * @param {AbortSignal} signal
 */
export const check = (draft, signal) => post("check", {}, JSON.stringify(draft), signal);

/**
 * @param {Draft} draft
 * @param {AbortSignal} signal Cancels the run.
 * @returns {AsyncGenerator<RunEvent>}
 */
export async function* run(draft, signal) {
  const response = await post("runs", {}, JSON.stringify(draft), signal);
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined) {
      // Whoever listens stops at the last event, so the stream has broken off.
      throw new Error(gone);
    }
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}
