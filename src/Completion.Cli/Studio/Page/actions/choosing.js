// An edit's alternatives and finds. They are fetched when it is opened, and looking at them changes nothing.

/** @import { Alternative, Done, Draft, Edit, Layer, Round } from "../types.js" */
import { isLive, isSteered, revised, selectedEdit } from "../model/edits.js";
import { moved } from "../model/geometry.js";
import { optionOf, stageWith, withOptions } from "../model/pipeline.js";
import { state, update, waitFor, watch } from "../model/state.js";
import { put } from "../model/work.js";
import * as server from "../server.js";

/** @typedef {{round: number, hole: number, pick: number, layer: Layer, origin: string, lenders: string[], isChosen: boolean}} Choice */

/** More holes than this in one edit are dust or a crowd, which nobody chooses for one by one. */
const mostHoles = 4;

/** In milliseconds. The edit's own picture is drawn first, before its alternatives take the processor. */
const pauseForPicture = 40;

export function followDetails() {
  const wanted = () => [...new Set([selectedEdit(), state.tool.watched?.()])].flatMap((edit) => (edit && hasRun(edit) ? [edit] : []));
  let request = new AbortController();
  watch(
    () => [wanted().map(({ status, take, rounds }) => `${status.run} ${take} ${rounds.length}`).join()],
    () => {
      request.abort();
      request = new AbortController();
      wanted().forEach((edit) => fetchDetails(edit, request.signal));
    },
  );
}

/**
 * @param {Edit} edit
 * @returns {Choice[][]} For each hole, those of every round.
 */
export function choicesOf(edit) {
  const details = state.details.get(edit.id);
  const rounds = details?.take === edit.take && isLive(edit) ? details.rounds.slice(0, Math.max(1, edit.rounds.length)) : [];
  const holes = rounds[0]?.holes ?? [];
  return (holes.length > mostHoles ? [] : holes).map((_, hole) =>
    rounds.flatMap((done, round) => {
      const { window, alternatives } = done.holes[hole] ?? { alternatives: [] };
      return alternatives.map((alternative, i) => ({
        round,
        hole,
        pick: i + 1,
        layer: { url: alternative.url, window: moved(window, edit.frame) },
        origin: originOf(alternative, edit),
        lenders: lendersOf(alternative, edit),
        isChosen: round === edit.round && i + 1 === picksIn(edit.draft, done)[hole],
      }));
    }),
  );
}

/**
 * The edit stays on the version of the photo that it was run on, where its alternatives were made.
 * @param {Edit} edit
 * @param {Choice} choice
 */
export function choose(edit, { round, hole, pick, isChosen }) {
  const [draft, done] = [draftOfRound(edit, round), state.details.get(edit.id)?.rounds[round]];
  if (done && !isChosen) {
    const picks = picksIn(draft, done).with(hole, pick);
    const options = picks.length === 1 ? { pick: `${pick}`, picks: "" } : { pick: "", picks: `[${picks.join(", ")}]` };
    put({ ...edit, round, borrows: edit.rounds[round]?.borrows ?? edit.borrows, draft: withOptions(draft, options) });
  }
}

/** @param {number} step Chooses the open edit's next alternative, or the one before. */
export function chooseNext(step) {
  const edit = selectedEdit();
  const [all = []] = edit ? choicesOf(edit) : [];
  if (edit && all.length > 1) {
    update({ peek: null });
    choose(edit, all[(all.findIndex(({ isChosen }) => isChosen) + step + all.length) % all.length]);
  }
}

/** @param {Edit} edit A lone fill from the photo itself is the mending of thin damage, which has no seed. */
export function canMakeMore(edit) {
  const isSeeded = (/** @type {Done["holes"][number]} */ { alternatives }) => alternatives.length > 1 || alternatives[0].isBorrowed;
  const holes = choicesOf(edit).length > 0 ? state.details.get(edit.id)?.rounds[0].holes : [];
  // A finder may need the other photos, which a new round goes without.
  return Boolean(stageWith(edit.draft, "seed") && !stageWith(edit.draft, "spare") && holes?.some(isSeeded));
}

/** Adds a round of alternatives from the photo itself, with a new seed. */
export function makeMore(edit = selectedEdit()) {
  if (!edit || !hasRun(edit) || !canMakeMore(edit)) {
    return;
  }
  const rounds = edit.rounds.length > 0 ? edit.rounds : [roundOf(edit)];
  const seed = 1 + Math.max(...rounds.map(({ stages }) => Number(optionOf({ ...edit.draft, stages }, "seed"))));
  const draft = withOptions(withOptions(edit.draft, { pick: "", picks: "" }), { seed: `${seed}` });
  const all = [...rounds, roundOf(revised(edit, { draft, borrows: false }))];
  put({ ...edit, rounds: all, round: rounds.length, borrows: false, draft: draftOfRound({ ...edit, rounds: all }, rounds.length) });
}

/** @param {Edit} edit */
const hasRun = (edit) => edit.status.isShown && !edit.status.isWaiting && isLive(edit);

/** @type {(edit: Edit) => Round} */
const roundOf = ({ draft, borrows }) =>
  ({ stages: withOptions(draft, { pick: "", picks: "" }).stages, files: draft.files, named: draft.named, borrows });

/** @type {(edit: Edit, round: number) => Draft} */
function draftOfRound({ draft, rounds, round: inUse }, round) {
  const { stages, named, files } = round === inUse ? draft : rounds[round];
  return { ...draft, stages, named, files: { ...files, image: draft.files.image } };
}

/** @type {(draft: Draft, done: Done) => number[]} One for each hole. */
function picksIn(draft, { holes }) {
  const picks = optionOf(draft, "picks").match(/\d+/g) ?? [];
  return holes.map((hole, i) => Math.min(hole.alternatives.length, Number(picks[i] ?? optionOf(draft, "pick"))));
}

/** @type {(edit: Edit, signal: AbortSignal) => Promise<void>} */
const fetchDetails = (edit, signal) =>
  waitFor("", async () => {
    await new Promise((resume) => setTimeout(resume, pauseForPicture));
    const rounds = [];
    try {
      for (let round = 0; round < Math.max(1, edit.rounds.length); round++) {
        rounds.push(await server.run(draftOfRound(edit, round), signal));
      }
      update({ details: new Map(state.details).set(edit.id, { take: edit.take, rounds }) });
    } catch (error) {
      if (!signal.aborted) {
        throw error;
      }
    }
  });

/** @type {(alternative: Alternative, edit: Edit) => string} */
function originOf(alternative, edit) {
  if (alternative.isBorrowed) {
    return `from ${lendersOf(alternative, edit).join(", ")}`;
  }
  return alternative.isInvented ? "invented by the network" : isSteered(edit) ? "as you marked" : "from this photo";
}

/** @type {(alternative: Alternative, edit: Edit) => string[]} The photos that it is from. A dropped shot goes by its slot's name. */
const lendersOf = ({ origin, isBorrowed }, { source }) =>
  (isBorrowed ? origin.split(" and ") : []).map((name) => (name === "source" ? (source?.photo?.name ?? "the second shot") : name));
