"""Choose and order equations, find every root, and explain a failure."""
