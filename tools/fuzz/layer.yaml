# The case around the fuzzed mesh of the target "layer".
mesh: {file: input.msh, thickness: 0.1, periodic: true}
materials: {steel: {model: elastic, elasticity: {E: 200000, nu: 0.3}}}
regions: [{material: steel, grains: {count: 3}}]
steps: [{duration: 1, increments: 1, average: {F: [[1.001, 0, 0], [0, 1, 0], [0, 0, 1]]}}]
