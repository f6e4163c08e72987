#!/usr/bin/python3
"""Times the peers' kernels on fixed problems: kernels.py TARGET SOURCE FOLDER [NAME...]. Prints a name and seconds a line.

TARGET and SOURCE are camera photos of at least 2340 by 1760 pixels. The problems are written to FOLDER,
so that another program can be timed on the same files:
target.png, source.png and hole.png (a million pixels) for cloning and harmonic filling; grey.png for segmentation.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skimage.segmentation import chan_vese

WIDTH, HEIGHT = 1440, 960

if len(sys.argv) < 4:
    sys.exit(__doc__)

target, source = (cv2.imread(path)[800:800 + HEIGHT, 900:900 + WIDTH].copy() for path in sys.argv[1:3])
hole = cv2.ellipse(np.zeros((HEIGHT, WIDTH), np.uint8), (WIDTH // 2, HEIGHT // 2), (700, 455), 0, 0, 360, 255, -1)
grey = cv2.resize(cv2.imread(sys.argv[1], cv2.IMREAD_GRAYSCALE), (1224, 816), interpolation=cv2.INTER_AREA)


def direct_solve() -> None:
    down, right = (sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) for n in (HEIGHT, WIDTH))
    free = hole.ravel() > 0
    rows = sparse.kronsum(right, down, "csr")[free]
    factors = splu(rows[:, free].tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    factors.solve(-rows[:, ~free] @ target.reshape(-1, 3)[~free])


PEERS: dict[str, tuple[Callable[[], object], int]] = {
    "seamless-clone": (lambda: cv2.seamlessClone(source, target, hole.copy(), (WIDTH // 2, HEIGHT // 2), cv2.NORMAL_CLONE), 5),
    "direct-solve": (direct_solve, 1),
    "chan-vese-100-steps": (lambda: chan_vese(grey, max_num_iter=100, tol=0), 1),
}

folder = Path(sys.argv[3])
folder.mkdir(parents=True, exist_ok=True)
for name, image in {"target": target, "source": source, "hole": hole, "grey": grey}.items():
    cv2.imwrite(str(folder / f"{name}.png"), image)
for name in sys.argv[4:] or PEERS:
    kernel, runs = PEERS[name]
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        kernel()
        times.append(time.perf_counter() - start)
    print(name, f"{np.median(times):.3f}", sep="\t", flush=True)
