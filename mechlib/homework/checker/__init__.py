"""The answer checker. It works the problem as a student would, with and without each slip that it knows.

check              the public call
answers, report    what the student typed, and what is said about it
marking            the loop that gives each answer its verdict; start here
rotor_examiner     what that loop needs to know of a rotor
linkage/           and of a linkage
replay             a hand solution worked again, with the student's values and slips in it
tolerances         how near a number must be to count as right
coincidence        and to count as a sign of a slip
by_hand/           the hand solutions
slips/             the slips
"""
