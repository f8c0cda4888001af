"""A worked solution. It shows the solver's own values, with the steps between them.

worked_solution   the public call, and the page that prints
motion_sections   the data, the kinematics and the accelerations of a linkage
loops             the vector loops for those
force_sections    its free bodies, its matrix and its answers
rotor_sections    the same for a rotor
blocks            what the sections are made of
"""
