"""Still pictures and plots, each a matplotlib figure.

The public calls are in draw, free_bodies, vector_polygons, plots and polar; rotors and torque_pulses draw
those two. Under them:

diagram, assembled, scales   links and arrows to scale, and their key
curves, axes                 what is plotted, and on what
canvas, label_placer         a drawing that places its own labels
lettering                    texts in textbook notation
page                         a finished canvas as a figure
"""
