"""What a linkage and its arrows look like, whatever draws them.

sprites         each link as a rigid drawing
link_bodies     the bodies of the ground and of each moving link
machine_parts   blocks, guides, slots, cylinders and ground symbols
arrows          the forces and the motion, as arrows on the links
outlines        the plane geometry under these
"""
