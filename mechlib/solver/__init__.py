"""The physics, in plain SI numbers, for all input positions at once.

linkage       the four steps of a solution, in order; start here
chain         bodies and joints, and their count of freedoms
positions/    step 1: where each link is
jacobian      step 2: the one matrix
kinematics    step 3: velocities and accelerations
loads         the known forces and torques
dynamics      step 4: the joint forces and the drive
friction      how friction in a slider changes them
vectors, elimination    the arithmetic under all this
"""
