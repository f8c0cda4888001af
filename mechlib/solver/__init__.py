"""The physics, in plain SI numbers, for all input positions at once. In the order to read it:

vectors       plane vectors as complex numbers
chain         bodies and joints, and their count of freedoms
linkage       the four steps of a solution
positions/    step 1: where each link is
jacobian      step 2: the one matrix
kinematics    step 3: velocities and accelerations
loads         the known forces and torques
dynamics      step 4: the joint forces and the drive
friction      how friction in a slider changes them
elimination   a quick way to solve the equations; it holds no physics
"""
