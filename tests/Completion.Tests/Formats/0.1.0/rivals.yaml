plugins: [OldPlugin.dll]
inputs: {image: photo.png, mask: mask.png, model: level.txt, database: photos.db}
stages: [{use: network, as: candidate}, match-view, find-scenes, extend, align, graph-cut, poisson, rank]
work: work
