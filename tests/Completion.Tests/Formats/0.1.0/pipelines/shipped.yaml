# yaml-language-server: $schema=config/pipeline.schema.json
version: 1
inputs:
  image: samples/skyline.jpg
  mask: samples/skyline-mask.png    # white marks what to replace; rough is fine
  database: database
stages:
  - use: chan-vese                  # tighten the rough selection to the buildings
    smoothness: 0.1
    outside-weight: 2               # glass mirrors the sky: when in doubt, it is a building
    fill-gaps: true
  - use: grow-mask                  # take in the spires and bright walls that it missed, and make room
    by: 40
  - use: harmonic                   # a smooth first guess, so the buildings cannot sway the search
    snapshots: []
  - use: find-scenes
    under-mask: keep                # search with that guess in place
  - use: align
    hole-weight: 0                  # we want something new there, not more sky
    travel-weight: 4                # and each scene's ground kept in view
    texture-weight: 6
    keep: 10
  - use: graph-cut
    reach: 50
    # solver: quikgraph             # QuikGraph's max-flow in place of ours; much slower
  - use: poisson
  - use: rank
    # pick: 2                       # the runner-up; out/stages/report.html shows them all
output: out/completed.png
work: out/stages
