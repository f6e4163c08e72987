#!/usr/bin/env python3
"""Completion's entries in GIMP 3. Each hands the visible picture and the selection to the program, and adds what changed as a layer."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import gi

gi.require_version("Gimp", "3.0")
gi.require_version("GimpUi", "3.0")

from gi.repository import Gimp, GimpUi, GLib, GObject  # noqa: E402

import pictures  # noqa: E402
import program  # noqa: E402

# A layer made by "Remove Selection" carries the number of its alternative under this name.
ALTERNATIVE = "completion-alternative"

# `remove` offers at least so many fills. Past them, another seed gives as many more.
FILLS_A_SEED = 4

SETTABLE = GObject.ParamFlags.READWRITE


class Job(NamedTuple):
    layer_name: str
    arguments: list[str]
    alternative: int | None = None
    replaces: Gimp.Layer | None = None


def removal(image: Gimp.Image, alternative: int, replaces: Gimp.Layer | None = None) -> Job:
    if Gimp.Selection.is_empty(image):
        raise program.Failure("Nothing is selected. Select what should go, with a little to spare.")
    seed, pick = divmod(alternative, FILLS_A_SEED)
    settings = [f"patch-match.seed={seed}", f"shift-map.seed={seed}", f"rank.pick={pick + 1}"]
    name = f"Removal, alternative {alternative + 1}" if alternative else "Removal"
    return Job(name, ["remove", *(word for setting in settings for word in ("--set", setting))], alternative, replaces)


def remove(image: Gimp.Image, _: Gimp.ProcedureConfig) -> Job:
    return removal(image, alternative=0)


def another(image: Gimp.Image, _: Gimp.ProcedureConfig) -> Job:
    for layer in image.get_selected_layers():
        if parasite := layer.get_parasite(ALTERNATIVE):
            return removal(image, int(bytes(parasite.get_data())) + 1, replaces=layer)
    raise program.Failure("The active layer is not a removal. Choose the layer that Remove Selection made.")


def from_shots(image: Gimp.Image, config: Gimp.ProcedureConfig) -> Job:
    preset = "passers-by" if Gimp.Selection.is_empty(image) else "auto"
    return Job("From other shots", [preset, "--database", chosen(config, "folder")])


def dust(_: Gimp.Image, config: Gimp.ProcedureConfig) -> Job:
    return Job("Dust", ["dust", "--set", f"find-damage.sensitivity={config.get_property('sensitivity')}"])


def pipeline(_: Gimp.Image, config: Gimp.ProcedureConfig) -> Job:
    path = chosen(config, "pipeline")
    return Job(Path(path).stem, [path])


def chosen(config: Gimp.ProcedureConfig, name: str) -> str:
    file = config.get_property(name)
    if file is None or file.get_path() is None:
        raise program.Failure(f"Choose a {name} on this computer.")
    return str(file.get_path())


def ask_folder(procedure: Gimp.Procedure) -> None:
    action = Gimp.FileChooserAction.SELECT_FOLDER
    procedure.add_file_argument("folder", "_Folder of shots", "Other shots of the same place", action, True, None, SETTABLE)


def ask_sensitivity(procedure: Gimp.Procedure) -> None:
    procedure.add_double_argument("sensitivity", "_Sensitivity", "More finds fainter dust", 0, 1, 0.5, SETTABLE)


def ask_pipeline(procedure: Gimp.Procedure) -> None:
    procedure.add_file_argument("pipeline", "_Pipeline", "A YAML file", Gimp.FileChooserAction.OPEN, True, None, SETTABLE)


class Entry(NamedTuple):
    label: str
    summary: str
    job: Callable[[Gimp.Image, Gimp.ProcedureConfig], Job]
    ask: Callable[[Gimp.Procedure], None] | None = None


ENTRIES = {
    "completion-remove": Entry("_Remove Selection", "Fills the selection from the rest of the picture", remove),
    "completion-another": Entry("_Another Alternative", "Replaces the active removal by the next best", another),
    "completion-shots": Entry(
        "Fill from Other _Shots...", "Fills the selection from other shots, or with none removes the passers-by", from_shots, ask_folder),
    "completion-dust": Entry("Clean _Dust...", "Repairs dust, hairs and scratches in the selection, or everywhere", dust, ask_sensitivity),
    "completion-pipeline": Entry("Run a _Pipeline...", "Runs a pipeline file, with the selection as its mask", pipeline, ask_pipeline),
}


def is_confirmed(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig) -> bool:
    dialog = GimpUi.ProcedureDialog(procedure=procedure, config=config)
    dialog.fill(None)
    try:
        return bool(dialog.run())
    finally:
        dialog.destroy()


def carry_out(job: Job, image: Gimp.Image, is_watched: bool) -> None:
    with tempfile.TemporaryDirectory(prefix="completion-") as scratch:
        photo, mask, changes, whole = (Path(scratch, f"{name}.png") for name in ("picture", "selection", "changes", "result"))
        pictures.save_visible(image, photo, without=job.replaces)
        files = ["--image", str(photo), "--layer", str(changes), "--output", str(whole)]
        if not Gimp.Selection.is_empty(image):
            pictures.save_selection(image, mask)
            files += ["--mask", str(mask)]

        try:
            outcome = program.run([*job.arguments, *files], is_watched)
        except program.Failure as failure:
            if job.replaces and "`pick`" in str(failure):
                raise program.Failure("A thin or very long selection has only one fill. Widen it, or remove it in parts.") from failure
            raise
        if outcome.messages:
            Gimp.message("\n\n".join(outcome.messages))
        if not outcome.has_changes:
            return

        image.undo_group_start()
        try:
            layer = pictures.add_layer(image, changes, job.layer_name)
            if layer and job.alternative is not None:
                layer.attach_parasite(Gimp.Parasite.new(ALTERNATIVE, Gimp.PARASITE_PERSISTENT, str(job.alternative).encode()))
            if job.replaces:
                image.remove_layer(job.replaces)
        finally:
            image.undo_group_end()
        if layer is None:
            pictures.open_apart(whole, is_watched)
        Gimp.displays_flush()


def run(procedure: Gimp.Procedure, mode: Gimp.RunMode, image: Gimp.Image, _: object, config: Gimp.ProcedureConfig) -> Gimp.ValueArray:
    entry, is_watched = ENTRIES[procedure.get_name()], mode != Gimp.RunMode.NONINTERACTIVE
    try:
        if is_watched:
            GimpUi.init("completion")
        if entry.ask and mode == Gimp.RunMode.INTERACTIVE and not is_confirmed(procedure, config):
            raise program.Cancelled
        carry_out(entry.job(image, config), image, is_watched)
    except program.Cancelled:
        return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, None)
    except program.Failure as failure:
        return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(failure)))
    return procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)


class Completion(Gimp.PlugIn):
    def do_query_procedures(self) -> list[str]:
        return list(ENTRIES)

    def do_set_i18n(self, _: str) -> bool:
        return False

    def do_create_procedure(self, name: str) -> Gimp.Procedure:
        entry = ENTRIES[name]
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run)
        procedure.set_image_types("RGB*, GRAY*")
        procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.DRAWABLE | Gimp.ProcedureSensitivityMask.DRAWABLES)
        procedure.set_menu_label(entry.label)
        procedure.set_documentation(entry.summary, None, name)
        procedure.add_menu_path("<Image>/Filters/Completion")
        if entry.ask:
            entry.ask(procedure)
        return procedure


Gimp.main(Completion.__gtype__, sys.argv)
