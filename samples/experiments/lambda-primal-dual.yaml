# yaml-language-server: $schema=../../config/pipeline.schema.json
# How closely should TV keep the known pixels? By the primal-dual method:
#   completion sweep samples/experiments/lambda-primal-dual.yaml --vary tv.lambda=0.1..1000:9:log
version: 1
inputs:
  image: ../rock.jpg
stages:
  - use: damage
    share: 0.5
  - use: tv
    primal-step: 0.01
    dual-step: 11.11
    extrapolation: 0.5
    lambda: 100
    iterations: 1000
    tolerance: 0
  - use: compare
output: out/lambda-primal-dual.png
work: out/lambda-primal-dual
