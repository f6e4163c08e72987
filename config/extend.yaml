# Adds margins and fills them as `auto` does: --set extend.aspect=16:9, or --set extend.right=25%.
version: 1
stages:
  - use: extend         # left, right, top and bottom take pixels or per cent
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
