"""Hand solutions, step by step, so that a student's values can be followed forward.

worksheet        named cells, each worked out from earlier ones
motion, forces   the cells of a linkage
other_methods    other ways to its forces, right and wrong
rotor            the cells of a rotor
"""
