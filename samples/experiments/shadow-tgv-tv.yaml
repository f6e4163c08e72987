# yaml-language-server: $schema=../../config/pipeline.schema.json
# A box over a shadow's edge, under mixed TGV with a little total variation.
version: 1
inputs:
  image: ../../database/badlands0.jpg
  truth: ../../database/badlands0.jpg
stages:
  - use: mask-from-boxes
    boxes: [[425, 138, 40, 26]]
  - use: tgv
    form: mixed
    tv-weight: 0.01
  - use: compare
output: out/shadow-tgv-tv.png
work: out/shadow-tgv-tv
