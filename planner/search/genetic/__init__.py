"""The genetic algorithm: a population that is kept diverse, with children that are annealed."""
