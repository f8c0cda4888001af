"""What the chapters do with a problem or its result.

fourbar_geometry   the Grashof class and the transmission angle
virtual_work       the drive without the joint forces
inertia_forces     d'Alembert's offset force, and superposition
optimization       the setting with the least peak load
torque_pulses      the energy that a flywheel must store
flywheel_disc      a disc that has the inertia for it
simulation         the speed of a machine under a steady torque
rotors             balancing in one plane or two
counterweights     force balance of a linkage
"""
