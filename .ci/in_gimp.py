"""Trials of the plug-in, which gimp-check runs inside GIMP, in the folder of the unpacked archive."""

import array
import subprocess
from pathlib import Path

from gi.repository import Gegl, Gimp, Gio

ROCK = (400, 200, 90, 60)
SUCCESS = Gimp.PDBStatusType.SUCCESS


def file(name):
    return Gio.File.new_for_path(str(Path(name).resolve()))


def load(name):
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, file(name))


def select(image, box):
    image.select_rectangle(Gimp.ChannelOps.REPLACE, *box)
    return image


def call(name, image, **arguments):
    procedure = Gimp.get_pdb().lookup_procedure(f"completion-{name}")
    config = procedure.create_config()
    for key, value in {"run-mode": Gimp.RunMode.NONINTERACTIVE, "image": image, **arguments}.items():
        config.set_property(key, value)
    config.set_core_object_array("drawables", image.get_selected_drawables())
    return procedure.run(config).index(0)


def samples(image):
    """The visible picture's own 16-bit numbers, in whatever space it has."""
    buffer = Gimp.Layer.new_from_visible(image, image, None).get_buffer()
    return array.array("H", buffer.get(buffer.get_extent(), 1, None, Gegl.AbyssPolicy.NONE))


def command(name, *arguments):
    box = ",".join(map(str, ROCK))
    subprocess.run(["./completion", "run", "remove", "--image", name, "--box", box, "--output", "want.png", *arguments], check=True)
    return samples(load("want.png"))


def deep_photo():
    """Scaling gives it all 16 bits."""
    image = load("samples/rock.jpg")
    image.convert_precision(Gimp.Precision.U16_NON_LINEAR)
    image.scale(640, 320)
    return image


def saved(image, name):
    Gimp.file_save(Gimp.RunMode.NONINTERACTIVE, image, file(name), None)
    return load(name)


def assert_same(found, wanted):
    worst = max(abs(a - b) for a, b in zip(found, wanted, strict=True))
    assert worst == 0, f"{worst} levels of 65535 from the command's pixels"


def removes_as_the_command_does_in_16_bits_and_a_wide_profile():
    photo = deep_photo()
    photo.set_color_profile(Gimp.ColorProfile.new_rgb_adobe())
    image = select(saved(photo, "wide.png"), ROCK)
    before = samples(image)
    assert call("remove", image) == SUCCESS
    assert [layer.get_name() for layer in image.get_layers()][:-1] == ["Removal"]
    assert samples(image) != before
    assert_same(samples(image), command("wide.png"))

    assert call("another", image) == SUCCESS
    assert [layer.get_name() for layer in image.get_layers()][:-1] == ["Removal, alternative 2"]
    assert_same(samples(image), command("wide.png", "--set", "rank.pick=2"))


def copes_with_grey():
    photo = deep_photo()
    photo.convert_grayscale()
    image = select(saved(photo, "grey.png"), ROCK)
    assert call("remove", image) == SUCCESS
    assert_same(samples(image), command("grey.png"))


def copes_with_an_offset_layer_and_the_transparency_that_it_leaves():
    image = deep_photo()
    image.get_layers()[0].add_alpha()
    image.get_layers()[0].set_offsets(31, -17)
    saved(image, "offset.png")
    assert call("remove", select(image, ROCK)) == SUCCESS
    assert_same(samples(image), command("offset.png"))


def refuses_to_remove_nothing_and_passes_on_errors():
    image = load("samples/rock.jpg")
    Path("bad file.yaml").write_text("stages: [harmonik]")
    assert call("remove", image) == Gimp.PDBStatusType.EXECUTION_ERROR
    assert call("pipeline", select(image, ROCK), pipeline=file("bad file.yaml")) == Gimp.PDBStatusType.EXECUTION_ERROR
    assert "harmonic" in Gimp.get_pdb().get_last_error()
    assert len(image.get_layers()) == 1


def counts_a_feathered_selection_up_to_its_outline():
    image = select(deep_photo(), ROCK)
    Gimp.Selection.feather(image, 20)
    assert call("remove", image) == SUCCESS
    x, y, width, height = ROCK
    opacity = [image.get_layers()[0].get_pixel(x + step, y + height // 2).get_rgba()[3] for step in (-3, 3, width - 3, width + 3)]
    assert opacity == [0, 1, 1, 0], opacity


def repairs_a_floating_point_image_as_closely_as_16_bits_allow():
    image = select(saved(deep_photo(), "deep.png"), ROCK)
    image.convert_precision(Gimp.Precision.FLOAT_NON_LINEAR)
    assert call("remove", image) == SUCCESS
    assert image.get_precision() == Gimp.Precision.FLOAT_NON_LINEAR
    image.convert_precision(Gimp.Precision.U16_NON_LINEAR)
    assert_same(samples(image), command("deep.png"))


def says_that_a_thin_selection_has_no_alternative():
    image = select(load("samples/rock.jpg"), (400, 200, 60, 3))
    assert call("remove", image) == SUCCESS
    assert call("another", image) == Gimp.PDBStatusType.EXECUTION_ERROR
    assert "only one fill" in Gimp.get_pdb().get_last_error()
    assert len(image.get_layers()) == 2


def opens_a_result_of_another_size_as_a_new_image():
    Path("wider.yaml").write_text("stages: [{use: extend, right: 32}, harmonic]")
    image = load("samples/rock.jpg")
    assert call("pipeline", image, pipeline=file("wider.yaml")) == SUCCESS
    assert len(image.get_layers()) == 1
    assert image.get_width() + 32 in [other.get_width() for other in Gimp.get_images()]


def every_other_entry_adds_a_layer():
    Path("mein café.yaml").write_text("stages: [harmonic]")
    Path("shots").mkdir()
    Path("shots/second.jpg").write_bytes(Path("samples/city-second.jpg").read_bytes())
    city = load("samples/city.jpg")
    mask = Gimp.file_load_layer(Gimp.RunMode.NONINTERACTIVE, city, file("samples/city-mask.png"))
    city.insert_layer(mask, None, 0)
    city.select_color(Gimp.ChannelOps.REPLACE, mask, Gegl.Color.new("white"))
    city.remove_layer(mask)
    for name, image, arguments in [
        ("dust", load("samples/dusty.jpg"), {}),
        ("pipeline", select(load("samples/rock.jpg"), ROCK), {"pipeline": file("mein café.yaml")}),
        ("shots", city, {"folder": file("shots")}),
        ("shots", load("samples/meadow/1.jpg"), {"folder": file("samples/meadow")}),
    ]:
        assert call(name, image, **arguments) == SUCCESS, name
        assert len(image.get_layers()) == 2, name


for trial in [
    removes_as_the_command_does_in_16_bits_and_a_wide_profile,
    copes_with_grey,
    copes_with_an_offset_layer_and_the_transparency_that_it_leaves,
    refuses_to_remove_nothing_and_passes_on_errors,
    counts_a_feathered_selection_up_to_its_outline,
    repairs_a_floating_point_image_as_closely_as_16_bits_allow,
    says_that_a_thin_selection_has_no_alternative,
    opens_a_result_of_another_size_as_a_new_image,
    every_other_entry_adds_a_layer,
]:
    trial()
    print("passed:", trial.__name__, flush=True)
assert not list(Path("tmp").glob("completion-*")), "A temporary folder was left behind."
Path("passed").touch()
