"""The slips that the checker knows. None is tied to one problem.

To teach it another, yield a `Slip` from the function for its step.

slip                               what a slip is, and the usual ways to state one
in_data                            the problem is misread
in_motion, in_masses, in_forces    a step of a linkage's solution goes wrong
in_rotors                          a step of a rotor's
in_one_number                      a sign, a unit or a digit, in any problem
"""
