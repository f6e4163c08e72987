# yaml-language-server: $schema=../../config/pipeline.schema.json
# A box over a shadow's edge, under mixed TGV.
version: 1
inputs:
  image: ../../database/badlands0.jpg
  truth: ../../database/badlands0.jpg
stages:
  - use: mask-from-boxes
    boxes: [[425, 138, 40, 26]]
  - use: tgv
    form: mixed
  - use: compare
output: out/shadow-tgv.png
work: out/shadow-tgv
