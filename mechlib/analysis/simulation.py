"""How a machine really turns when its motor gives a steady torque, not a steady speed.

The equation of motion is I α + ½ I' ω² = T − L, where I(θ) is the inertia of all the links as the crank
feels it, T the motor's torque and L(θ) the torque that the loads and friction take. The left side is
d(½ I ω²)/dθ, so integrating over θ gives the speed at every angle with no steps in time.
"""

from dataclasses import dataclass, replace

import numpy as np
from pint import Quantity

from mechlib.analysis.torque_pulses import check_crank
from mechlib.display import ShownAsHtml
from mechlib.errors import MechlibError, quote
from mechlib.problem.interface import solution_of
from mechlib.problem.problem import Problem
from mechlib.solver.kinematics import Rate
from mechlib.solver.linkage import Solution
from mechlib.solver.vectors import dot
from mechlib.units.quantities import Given, argument
from mechlib.units.si import Array, from_si, to_si

MAX_ROUNDS = 200  # of the search for a motion that agrees with its own friction


@dataclass(frozen=True, eq=False, repr=False)
class Run(ShownAsHtml):
    """What `simulate` returns: one cycle of steady running.

    Attributes
    ----------
    angle : Quantity
        The crank's angles over the cycle. They always increase, so for a clockwise crank `time` decreases.
    time, speed, acceleration : Quantity
        When the crank passes each angle, and its ω and α there.
    inertia : Quantity
        That of the whole machine as the crank feels it, at each angle.
    torque : Quantity
        The motor's steady torque.
    fluctuation : float
        (ωmax − ωmin) / ω, where ω, halfway between the two, is the speed of the problem's input.
    """

    angle: Quantity
    time: Quantity
    speed: Quantity
    acceleration: Quantity
    inertia: Quantity
    torque: Quantity
    fluctuation: float

    def __repr__(self) -> str:
        return f"<Run: fluctuation {self.fluctuation:.4f}>"


def simulate(problem: Problem, flywheel: Given = 0, *, steps: int = 1440) -> Run:
    """How a machine's speed changes over one cycle, when its motor gives a steady torque.

    The motor gives the one torque with which each cycle ends at the speed it began with.

    Parameters
    ----------
    problem : Problem
        A linkage whose crank turns fully. Its input's velocity is the mean speed, taken as halfway between
        the least and the greatest.
    flywheel : inertia, default 0
        The inertia added on the input shaft, such as "2 kg*m^2".
    steps : int, default 1440
        The number of crank angles in the cycle.

    Returns
    -------
    Run
        The `time`, `speed`, `acceleration` and `inertia` at each `angle`, the motor's `torque`, and the
        `fluctuation` of the speed. It shows itself as a table.

    Examples
    --------
    >>> import mechlib as ml
    >>> pump = ml.slider_crank("0.1 m", "0.4 m", position="0 deg", velocity="10 rad/s")
    >>> pump = pump.with_loads(ml.Force(4, "B", "-500 N"))
    >>> print(round(ml.simulate(pump, "20 kg*m^2").fluctuation, 4))
    0.05
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"simulate() takes a linkage's Problem, not {quote(problem)}.")
    check_crank(problem)
    wheel = to_si(argument("flywheel", flywheel, "inertia", "not negative"))
    if not problem.input.velocity.magnitude:
        raise MechlibError("the crank is at rest: give its mean speed with with_input(velocity=...).")
    solution = solution_of(problem.with_input(travel=None).sweep(steps))
    steady, cycle = solution.motion, solution.linkage.cycle
    inertia, slope = _equivalent_inertia(solution, wheel)
    resisting, omega, alpha = _steady_cycle(solution, inertia, slope)

    motor = resisting.mean()
    if abs(motor) <= 1e-10 * np.abs(resisting).max():
        motor = 0.0
    time = _integral(1 / omega, cycle)
    if steady.sense < 0:
        time = time[-1] - time
    units = problem.units
    return Run(
        angle=from_si(np.append(steady.position, steady.position[0] + cycle), "angle", units),
        time=from_si(time, "time", units),
        speed=from_si(steady.sense * _closed(omega), "angular velocity", units),
        acceleration=from_si(_closed(alpha), "angular acceleration", units),
        inertia=from_si(_closed(inertia), "inertia", units),
        torque=from_si(motor, "torque", units),
        fluctuation=float(np.ptp(omega) / abs(steady.speed)),
    )


def _equivalent_inertia(solution: Solution, flywheel: float) -> tuple[Array, Array]:
    """I(θ), for which the machine's kinetic energy is ½ I ω², and its slope dI/dθ."""
    chain, steady = solution.chain, solution.motion
    inertia = slope = 0.0
    for link in chain.moving:
        body, ratio, change = chain.bodies[link], steady.ratios[link], steady.accelerations[link]
        inertia = inertia + body.mass * dot(ratio.cg, ratio.cg) + body.inertia * ratio.angular**2
        slope = slope + body.mass * dot(ratio.cg, change.cg) + body.inertia * ratio.angular * change.angular
    total: Array = inertia + flywheel
    if total.min() <= 1e-12 * total.max():
        raise MechlibError(
            f"at {chain.position_text(steady.position[total.argmin()])} nothing with mass is moving, so the "
            "crank has no definite speed: give it a flywheel or some inertia of its own."
        )
    return total, 2 * slope / steady.speed**2


def _steady_cycle(solution: Solution, inertia: Array, slope: Array) -> tuple[Array, Array, Array]:
    """L, ω and α at each angle. The motor's torque is the mean of L."""
    steady = solution.motion
    friction = np.zeros(len(steady.position))
    load = -sum((steady.virtual_work(action) for action in solution.forces.applied), np.zeros_like(friction))
    for _ in range(MAX_ROUNDS):
        resisting = load + friction
        surplus = resisting.mean() - resisting
        omega = _speeds(_integral(surplus, solution.linkage.cycle)[:-1], inertia, abs(steady.speed))
        alpha = (surplus - slope * omega**2 / 2) / inertia
        if not solution.forces.friction:
            return resisting, omega, alpha
        # Friction depends on the joint forces, and so on the motion that it helps to decide.
        change = _friction_torque(solution, omega, alpha) - friction
        if np.abs(change).max() <= 1e-9 * np.abs(friction).max():
            return resisting, omega, alpha
        friction = friction + change / 2
    raise MechlibError("with this much friction no steady motion was found: use less, or a larger flywheel.")


def _closed(values: Array) -> Array:
    """Values over a cycle, with the first one again at its end."""
    return np.append(values, values[0])


def _integral(values: Array, cycle: float) -> Array:
    """The running integral of equally spaced values that repeat, from 0 to the end of the cycle."""
    from scipy.integrate import cumulative_trapezoid

    return cumulative_trapezoid(_closed(values), dx=cycle / len(values), initial=0)


def _speeds(work: Array, inertia: Array, mean: float) -> Array:
    """The speeds for which ½ I ω² − work is constant, with `mean` halfway between their extremes."""
    from scipy.optimize import brentq

    most = inertia.max() * mean**2  # with this much energy to spare, every speed is above the mean

    def speeds(spare: float) -> Array:
        return np.sqrt(2 * (spare * most + (work - work.min())) / inertia)

    def miss(spare: float) -> float:
        omega = speeds(spare)
        return (omega.max() + omega.min()) / 2 - mean

    if miss(1e-12) >= 0:
        raise MechlibError(
            "the machine stalls: at this speed it stores too little energy to get through the hardest part "
            "of its cycle; give it a larger flywheel or more speed."
        )
    return speeds(brentq(miss, 1e-12, 1.0, xtol=1e-15))


def _friction_torque(solution: Solution, omega: Array, alpha: Array) -> Array:
    """The torque lost to friction when the crank passes each position with its own speed and acceleration."""
    steady = solution.motion
    speed_squared = (omega / steady.speed) ** 2  # as a multiple of the steady one's
    accelerations = {}
    for link, ratio in steady.ratios.items():
        at_steady_speed = steady.accelerations[link]
        accelerations[link] = Rate(
            speed_squared * at_steady_speed.cg + alpha * ratio.cg,
            speed_squared * at_steady_speed.angular + alpha * ratio.angular,
        )
    motion = replace(steady, accelerations=accelerations)
    forces = solution.linkage.solve_with(motion, steady.position).forces
    return -sum(motion.virtual_work(action) for action in forces.friction_forces())
