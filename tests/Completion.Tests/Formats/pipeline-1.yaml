# A pipeline of format 1. Every later release must read it unchanged.
version: 1
x-wide: &wide 3
inputs:
  image: ../../../samples/skyline.jpg
  mask: ../../../samples/skyline-mask.png
stages:
  - use: grow-mask
    id: widen
    by: *wide
    result: wider
  - use: harmonic
    mask: wider
    result: filled
result: filled
output: out/completed.png
work: out/stages
