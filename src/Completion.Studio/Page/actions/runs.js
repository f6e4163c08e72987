/** @import { Done, Problem, Work } from "../types.js" */
import { loadPicture } from "../dom.js";
import { valueIn } from "../model/pipeline.js";
import { currentResult, showsResult, state, update, watch } from "../model/state.js";
import * as server from "../server.js";
import { clearNotices, notify } from "../views/notices.js";
import { draftOf, lacking } from "./drafts.js";

/** Of the run or the check under way. There is never more than one. */
let request = new AbortController();

/** Once a result is on show, it follows the pipeline. Until then, a change is only checked. */
export function followEdits() {
  watch(
    () => [state.work.image?.photo],
    () => {
      cancel();
      update({ reports: new Map(), problems: [] });
    },
  );
  watch(
    () => [state.work.pipeline],
    () => {
      const isLive = (showsResult() || state.progress) && lacking(state.work).length === 0;
      if (state.work.image) {
        void (isLive ? run() : check());
      }
    },
  );
}

export function cancel() {
  request.abort();
  request = new AbortController();
  update({ progress: null });
  return request.signal;
}

export async function run() {
  const { work } = state;
  clearNotices();
  if (lacking(work).length > 0) {
    notify(lacking(work)[0].advice, "warning");
    return;
  }
  const signal = cancel();
  update({ progress: { stage: null, what: "starting", percent: 0 }, problems: [] });
  try {
    for await (const event of server.run(await draftOf(work), signal)) {
      signal.throwIfAborted();
      if (event.type === "progress") {
        update({ progress: event });
      } else if (event.type === "stage") {
        update({ reports: new Map(state.reports).set(event.stage, event) });
      } else if (event.type === "failed") {
        throw new server.Refusal(event.problems);
      } else {
        await finish(event, work, signal);
        return;
      }
    }
  } catch (error) {
    if (!signal.aborted) {
      const problems = problemsIn(error, work);
      const culprit = problems.find((problem) => problem.stage)?.stage;
      update({ progress: null, problems, ...(culprit && { selected: culprit, tab: "options" }) });
    }
  }
}

async function check() {
  const { work } = state;
  const signal = cancel();
  update({ problems: [] });
  try {
    await server.check(await draftOf(work), signal);
  } catch (error) {
    if (!signal.aborted) {
      update({ problems: problemsIn(error, work) });
    }
  }
}

/**
 * @param {Done} done
 * @param {Work} work
 * @param {AbortSignal} signal
 */
async function finish({ id, result, warnings }, work, signal) {
  const picture = await loadPicture(result.url);
  signal.throwIfAborted();
  const chooser = work.pipeline.stages.findLast((stage) =>
    state.reports.get(stage.id)?.galleries.some(({ pictures }) => pictures.filter(({ choice }) => choice).length > 1),
  );
  update({
    progress: null,
    result: { id, work, picture, isMask: result.isMask, window: result.window ?? null },
    view: state.view === "compare" ? "compare" : "result",
    // A first result brings out its rivals.
    ...(chooser && !currentResult() && { selected: chooser.id, tab: "pictures" }),
  });
  warnings.forEach((warning) => notify(warning, "warning"));
}

/**
 * Leaves out complaints about inputs that the page asks for in its own words.
 * @param {unknown} error
 * @param {Work} work
 * @returns {Problem[]}
 */
function problemsIn(error, work) {
  if (!(error instanceof server.Refusal)) {
    return [{ message: error instanceof Error ? error.message : String(error) }];
  }
  const asked = lacking(work).map((input) => input.slot);
  return error.problems.filter(
    ({ stage: id, setting }) =>
      !work.pipeline.stages.some((stage) => stage.id === id && setting && asked.includes(valueIn(stage, setting))),
  );
}
