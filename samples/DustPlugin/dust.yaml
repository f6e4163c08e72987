# Finds dust and fills it: completion run dust.yaml --trust --image scan.tif --output clean.tif
plugins:
  - out/DustPlugin.dll
stages:
  - use: find-dust
  - use: grow-mask
    by: 1
  - use: harmonic
