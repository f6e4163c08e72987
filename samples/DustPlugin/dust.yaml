# Finds dust and fills it. Build the plugin with `dotnet publish -o out`, which needs the Sdk (docs/plugins.md), and then:
#   completion run dust.yaml --trust --image scan.tif --output clean.tif
plugins:
  - out/DustPlugin.dll
stages:
  - use: find-dust
  - use: grow-mask
    by: 1
  - use: harmonic
