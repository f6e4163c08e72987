# yaml-language-server: $schema=../../config/pipeline.schema.json
# Half of the pixels are lost at random. To compare the methods:
#   completion sweep samples/experiments/loss.yaml --vary fill.use=harmonic,biharmonic,tv,tgv,similar-patches
version: 1
inputs:
  image: ../../database/city11.jpg
stages:
  - use: damage
    share: 0.5
  - id: fill
    use: tv
  - use: compare
output: out/loss.png
work: out/loss
