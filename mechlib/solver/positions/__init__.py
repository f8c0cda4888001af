"""Where each link is, at any input position.

assembly       chooses between the two methods below
dyads          the closed-form positions of two links at a time
splitting      cuts a chain into such pairs
closed_form    follows one assembly of those over the input's reach
newton         closes the joints of a chain that cannot be cut so
continuation   follows one assembly of such a chain, step by step
branch         what both methods return
nearest        picks the assembly that the problem means
"""
