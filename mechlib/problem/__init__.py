"""What the user holds: a problem, and its result.

problem        Problem, which checks how the parts fit together and hands them to the solver
builders       the usual linkages in one line
result         Result, which maps names to quantities
names          those names, and the formula of each
given_motion   motion typed in from a table
interface      how the rest of the package reads a problem or a result
"""
