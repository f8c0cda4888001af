"""What the chapters do with a problem or its result.

fourbar_geometry   chapter 2    the Grashof class and the transmission angle
virtual_work       chapter 5    the drive without the joint forces
inertia_forces     chapter 6    d'Alembert's offset force, and superposition
optimization       chapter 8    the setting with the least peak load
torque_pulses      chapter 11   the energy that a flywheel must store
flywheel_disc      chapter 11   a disc that has the inertia for it
simulation         chapter 11   the speed of a machine under a steady torque
rotors             chapter 12   balancing in one plane or two
counterweights     chapter 12   force balance of a linkage
"""
