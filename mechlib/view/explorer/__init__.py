"""Live pictures with sliders. Python works out every frame, and the JavaScript in static/ draws them.

explore, vary          the two public calls
frames                 which input positions are solved, and why some are not
contents               the arrows, numbers and plots on offer
message, packing       all of that for every frame, as the JavaScript wants it
parameters, widget     the stops of each slider; the widget, and its form without a kernel
export, animation      the still picture and the web page; the GIF
"""
