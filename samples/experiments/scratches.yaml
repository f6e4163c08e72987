# yaml-language-server: $schema=../../config/pipeline.schema.json
# Eight scratches, five pixels wide. To compare the methods:
#   completion sweep samples/experiments/scratches.yaml --vary fill.use=harmonic,biharmonic,tv,tgv,similar-patches
version: 1
inputs:
  image: ../../database/city11.jpg
stages:
  - use: damage
    kind: scratches
    scratch-width: 5
  - id: fill
    use: similar-patches
  - use: compare
output: out/scratches.png
work: out/scratches
