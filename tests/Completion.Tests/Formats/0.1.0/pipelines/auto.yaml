# Tries every kind of fill, and keeps the best. With --database, scenes from your photos compete too.
version: 1
stages:
  - use: patch-match    # gives thin damage to the method of `restore`
    as: candidate
  - use: shift-map
    as: candidate
    fallback: false
  - use: find-scenes
    when: database      # left out if there is no database
  - use: align
    when: database
  - use: graph-cut
    when: database
  - use: poisson
    when: database
  - use: rank           # judges them, and says which won

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
  # sample-mask: sample-mask.png
  # database: ~/Pictures
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
