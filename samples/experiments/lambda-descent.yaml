# yaml-language-server: $schema=../../config/pipeline.schema.json
# How closely should TV keep the known pixels? By gradient descent from a random start:
#   completion sweep samples/experiments/lambda-descent.yaml --vary tv.lambda=0.1,1,10,25,50,100,150,190,250,1000
version: 1
inputs:
  image: ../rock.jpg
stages:
  - use: damage
    share: 0.5
  - use: tv
    solver: gradient-descent
    descent-step: 0.01
    start: random
    lambda: 50
    iterations: 1000
    tolerance: 0
  - use: compare
output: out/lambda-descent.png
work: out/lambda-descent
