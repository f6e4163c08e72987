# yaml-language-server: $schema=../../config/pipeline.schema.json
# A box over a shadow's edge, under total variation.
version: 1
inputs:
  image: ../../database/badlands0.jpg
  truth: ../../database/badlands0.jpg
stages:
  - use: mask-from-boxes
    boxes: [[425, 138, 40, 26]]
  - use: tv
  - use: compare
output: out/shadow-tv.png
work: out/shadow-tv
