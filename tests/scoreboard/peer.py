#!/usr/bin/python3
"""Fills a hole with another tool at its default settings: peer.py NAME IMAGE MASK OUTPUT."""

import os
import sys

name, image_path, mask_path, output_path = sys.argv[1:]

if name.startswith("gmic-"):
    method = {"gmic-patch": "inpaint_matchpatch[0]", "gmic-pde": "inpaint_pde[0]"}[name]
    os.execvp("gmic", ["gmic", "-v", "-1", image_path, mask_path, method, "[1]",
                       "cut[0]", "0,255", "round[0]", "output[0]", output_path])

import cv2  # noqa: E402
import numpy as np  # noqa: E402

image = cv2.imread(image_path)
hole = (cv2.imread(mask_path, cv2.IMREAD_GRAYSCALE) > 127).astype(np.uint8) * 255
image[hole > 0] = 0
filled = np.zeros_like(image)

if name in ("telea", "navier-stokes"):
    filled = cv2.inpaint(image, hole, 3, cv2.INPAINT_TELEA if name == "telea" else cv2.INPAINT_NS)
elif name in ("fsr-fast", "fsr-best"):
    cv2.xphoto.inpaint(image, ~hole, filled, getattr(cv2.xphoto, "INPAINT_" + name.upper().replace("-", "_")))
elif name == "shiftmap":
    cv2.xphoto.inpaint(cv2.cvtColor(image, cv2.COLOR_BGR2Lab), ~hole, filled, cv2.xphoto.INPAINT_SHIFTMAP)
    filled = cv2.cvtColor(filled, cv2.COLOR_Lab2BGR)
elif name == "biharmonic":
    from skimage.restoration import inpaint_biharmonic

    filled = np.clip(inpaint_biharmonic(image, hole > 0, channel_axis=-1) * 255 + 0.5, 0, 255).astype(np.uint8)
else:
    sys.exit(f"no peer named {name}")

cv2.imwrite(output_path, np.where(hole[..., None] > 0, filled, image))
