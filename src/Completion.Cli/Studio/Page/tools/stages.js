// Shows the pipeline of any edit, and lets it be changed. Here painting only edits the mask, and waits for Run.

/** @import { Mark, Tool } from "../types.js" */
import { browse, marksOf, told } from "../actions/opening.js";
import { byId, iconButton, prose, textButton } from "../dom.js";
import { red, tint } from "../easel/overlay.js";
import { doneOf, selectedEdit } from "../model/edits.js";
import { withoutPicks } from "../model/pipeline.js";
import { follow, messageOf, state, update, waitFor, watch } from "../model/state.js";
import { act, open } from "../model/work.js";
import { check, opening, Refusal, uploadMask } from "../server.js";
import { mountPanel } from "../stages/panel.js";
import { mountStrip } from "../stages/strip.js";
import { hold, offer, problems, tune, tunedEdit } from "../stages/tuning.js";

const isInHand = () => state.tool === stages && Boolean(state.photo);

/** The id of the photo that the edit on show works on. */
const photoUnder = () => tunedEdit().draft.files.image ?? state.work?.result ?? "";

const madeMask = (edit = tunedEdit(), done = doneOf(edit)) => (edit.status.isShown && !edit.isHeld && done?.result.isMask ? done : null);

/** @param {Mark[]} marks */
const setMarks = (marks) => tune({ marks, isHeld: true, ...(tunedEdit().marks.length === 0 && { draft: tunedEdit().draft }) });

/** @type {Tool} */
export const stages = {
  name: "stages",
  label: "Stages",
  icon: "stages",
  key: "S",
  purpose: "See and change how an edit is made",
  doing: "Running",
  enter: () => update({ selected: (selectedEdit() ?? state.edits.at(-1))?.id ?? null, stage: null }),
  brushes: () => ["brush", "lasso", "box", "eraser", "hand"],
  paint: (mark) => setMarks([...tunedEdit().marks, mark]),
  draw: ({ marks }) => state.showsOriginal || tint([...(tunedEdit().isHeld ? tunedEdit().marks : []), ...marks], red),
  escape: () => (state.stage ? () => update({ stage: null }) : () => {}),

  // The pipeline of the command line is what the user came to save.
  beforeSaving: () => !selectedEdit() && tunedEdit().preset === opening.own && !ownEdit() && open(tunedEdit()),

  mount() {
    offer();
    watch(() => [state.photo], offerOwn);
    mountStrip(isInHand);
    mountPanel();
    follow(() => document.body.classList.toggle("staging", isInHand()));
    // The server must know before the edit's first run, so that it is not made twice.
    watch(
      () => [isInHand() && tunedEdit().id, state.photo],
      () => state.photo && act("inspect", isInHand() ? { edit: tunedEdit().id } : {}),
    );
    watch(() => [isInHand() && tunedEdit().take], checkStages);
    watch(
      () => [isInHand() && madeMask()?.id],
      () => {
        const mask = isInHand() && madeMask();
        return (mask || state.peek?.isMask) && update({ peek: mask ? { ...mask.result, window: tunedEdit().frame } : null });
      },
    );
  },

  controls() {
    const { marks, frame } = tunedEdit();
    const disabled = marks.length === 0;
    /** @param {File} file */
    const loadMask = (file) => waitFor("Opening", async () => setMarks(await marksOf(told(await uploadMask(file, photoUnder())), frame)));
    return [
      iconButton("load", "Load a mask", () => browse(loadMask)),
      iconButton("invert", "Invert the mask", () => setMarks([...marks, { kind: "invert" }]), { disabled }),
      iconButton("trash", "Clear the mask", () => setMarks([]), { disabled }),
    ];
  },

  hint() {
    const [edit, [problem]] = [tunedEdit(), problems()];
    if (edit.isHeld && edit.marks.length === 0 && problem?.setting === "mask") {
      return ["Paint over what should go."];
    }
    if (problem?.stage) {
      const show = () => update({ stage: problem.stage, tab: "options" });
      return [`There is a problem in ${problem.stage}.`, state.stage !== problem.stage && textButton("Show it", show)];
    }
    if (problem || edit.isHeld) {
      return [problem ? prose(problem.message) : edit.marks.length > 0 ? "Cover all of it, then press Run." : "Press Run."];
    }
    return [edit.marks.length > 0 && textButton("Edit the mask", hold), textButton("Keep and go on", keep)];
  },
};

const ownEdit = () => state.edits.find(({ preset }) => JSON.stringify(preset) === JSON.stringify(opening.own));

/** Each photo starts with the stages that the command line named, and the first with its masks too. */
function offerOwn() {
  const { files, own } = opening;
  offer();
  if (own && state.photo) {
    update({ selected: ownEdit()?.id ?? null });
  }
  if (own && state.photo?.id === files.image?.id && files.image) {
    void waitFor("Opening", async () => {
      const source = files.source ? { photo: files.source, marks: await marksOf(files["source-mask"]) } : null;
      offer(own, { marks: await marksOf(files.mask && told(files.mask)), source });
    });
  }
}

/** Starts another edit with the same stages; or, if they make a mask, goes on with that. */
function keep() {
  const [edit, mask] = [tunedEdit(), madeMask()];
  if (mask) {
    void waitFor("Keeping the mask", async () => setMarks(await marksOf(mask, edit.frame)));
  } else {
    offer(edit.preset, { draft: withoutPicks(edit) });
    update({ selected: null, stage: null });
  }
  byId("easel").focus();
}

function checkStages() {
  const { draft, take } = tunedEdit();
  /** @param {Partial<typeof state.checked>} found */
  const show = (found) => tunedEdit().take === take && update({ checked: { warnings: [], problems: [], ...found } });
  if (isInHand()) {
    /** @param {unknown} error */
    const fail = (error) => show({ problems: error instanceof Refusal ? error.problems : [{ message: messageOf(error) }] });
    void waitFor("", () => check({ ...draft, files: { ...draft.files, image: photoUnder() } }).then(show, fail));
  }
}
