#!/usr/bin/python3
"""Fills a hole with another tool at its default settings: peer.py NAME IMAGE MASK OUTPUT [SECOND-SHOT]."""

import os
import sys

name, image_path, mask_path, output_path, *shot_paths = sys.argv[1:]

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
elif name == "homography":
    shot = cv2.imread(shot_paths[0])
    sift = cv2.SIFT.create()
    here, own = sift.detectAndCompute(image, ~cv2.dilate(hole, np.ones((17, 17))))
    there, other = sift.detectAndCompute(shot, np.full(shot.shape[:2], 255, np.uint8))
    pairs = [best for best, second in cv2.BFMatcher().knnMatch(own, other, 2) if best.distance < 0.75 * second.distance]
    points = np.array([(there[pair.trainIdx].pt, here[pair.queryIdx].pt) for pair in pairs], np.float32)
    warp, _ = cv2.findHomography(points[:, 0], points[:, 1], cv2.RANSAC, 3)
    shot = cv2.warpPerspective(shot, warp, hole.shape[::-1], flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)

    # seamlessClone erodes its mask by three pixels, and cannot touch the frame.
    pasted = np.where(hole[..., None] > 0, shot, image)
    shot, pasted, region = (cv2.copyMakeBorder(picture, 8, 8, 8, 8, cv2.BORDER_REPLICATE)
                            for picture in (shot, pasted, cv2.dilate(hole, np.ones((9, 9)))))
    region[[0, -1]] = 0
    region[:, [0, -1]] = 0
    x, y, width, height = cv2.boundingRect(region)
    filled = cv2.seamlessClone(shot, pasted, region, (x + width // 2, y + height // 2), cv2.NORMAL_CLONE)[8:-8, 8:-8]
else:
    sys.exit(f"no peer named {name}")

cv2.imwrite(output_path, np.where(hole[..., None] > 0, filled, image))
