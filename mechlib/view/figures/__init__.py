"""Still pictures and plots, each a matplotlib figure.

draw, free_bodies, vector_polygons, plots, polar      one public call each
rotors, torque_pulses                                 what draw() and plot() give for these

Under them:

diagram, assembled, scales   links and arrows to scale, and their key
curves, axes                 what is plotted, and on what
canvas, label_placer         a drawing that places its own labels
lettering                    texts in textbook notation
page                         a finished canvas as a figure, and a figure as an image
"""
