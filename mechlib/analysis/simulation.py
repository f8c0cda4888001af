"""How a machine really turns when its motor gives a steady torque, not a steady speed.

The equation of motion is I α + ½ I' ω² = T − L, where I(θ) is the inertia of all the links as the crank
feels it, T the motor's torque and L(θ) the torque that the loads and friction take. The left side is
d(½ I ω²)/dθ, so integrating over θ gives the speed at every angle with no steps in time.
"""

from dataclasses import dataclass, replace

import numpy as np
from pint import Quantity

from mechlib.analysis.torque_pulses import check_crank
from mechlib.errors import MechlibError, quote, within
from mechlib.problem.problem import Problem
from mechlib.solver import dynamics, kinematics
from mechlib.solver.jacobian import dot
from mechlib.solver.kinematics import Motion, Rate
from mechlib.units.quantities import Array, Given, from_si, scalar, to_si

MAX_ROUNDS = 200  # of the search for a motion that agrees with its own friction


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One cycle of steady running: the `time`, `speed` and `acceleration` at each crank `angle`.

    `inertia` is that of the whole machine at the crank, and `torque` the motor's. The `fluctuation` is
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

    def _repr_html_(self) -> str:
        from mechlib.view.html.flywheels import run_html

        return run_html(self)


def simulate(problem: Problem, flywheel: Given = 0, *, steps: int = 1440) -> Run:
    """Integrate the equation of motion over one cycle, with the inertia `flywheel` on the input shaft.

    The motor gives the one constant torque with which each cycle ends at the speed it began with.
    """
    if not isinstance(problem, Problem):
        raise MechlibError(f"simulate() takes a linkage's Problem, not {quote(problem)}.")
    check_crank(problem)
    with within("flywheel"):
        wheel = to_si(scalar(flywheel, "inertia", "zero"))
    if not problem.input.velocity.magnitude:
        raise MechlibError("the crank is at rest: give its mean speed with with_input(velocity=...).")
    state = problem.with_input(travel=None).sweep(steps)._state
    steady, cycle = state.motion, problem._cycle
    inertia, slope = _inertia(problem, steady)
    inertia = inertia + wheel
    if inertia.min() <= 1e-12 * inertia.max():
        raise MechlibError(
            f"at {state.chain.say(steady.position[inertia.argmin()])} nothing with mass is moving, so the "
            "crank has no definite speed: give it a flywheel or some inertia of its own."
        )
    load = -sum((steady.work_rate(action) for action in state.forces.applied), np.zeros(steps))
    friction = np.zeros(steps)
    for _ in range(MAX_ROUNDS):
        taken = load + friction
        motor = taken.mean()
        omega = _speeds(_integral(motor - taken, cycle)[:-1], inertia, abs(steady.speed))
        alpha = (motor - taken - slope * omega**2 / 2) / inertia
        if not state.forces.friction:
            break
        # Friction depends on the joint forces, and so on the motion that it helps to decide.
        change = _friction(problem, steady, omega, alpha) - friction
        if np.abs(change).max() <= 1e-9 * np.abs(friction).max():
            break
        friction = friction + change / 2
    else:
        raise MechlibError(
            "with this much friction no steady motion was found: use less, or a larger flywheel."
        )
    time = _integral(1 / omega, cycle)
    order = np.arange(steps + 1) % steps  # the last point repeats the first
    units = problem.units
    return Run(
        angle=from_si(np.append(steady.position, steady.position[0] + cycle), "angle", units),
        time=from_si(time if steady.sense > 0 else time[-1] - time, "time", units),
        speed=from_si(steady.sense * omega[order], "angular velocity", units),
        acceleration=from_si(alpha[order], "angular acceleration", units),
        inertia=from_si(inertia[order], "inertia", units),
        torque=from_si(motor if abs(motor) > 1e-10 * np.abs(taken).max() else 0.0, "torque", units),
        fluctuation=float(np.ptp(omega) / abs(steady.speed)),
    )


def _inertia(problem: Problem, steady: Motion) -> tuple[Array, Array]:
    """I(θ), for which the links' kinetic energy is ½ I ω², and its slope dI/dθ."""
    inertia = slope = 0.0
    for link in problem._chain.moving:
        body, rate, change = problem._chain.bodies[link], steady.rates[link], steady.accelerations[link]
        inertia = inertia + body.mass * dot(rate.cg, rate.cg) + body.inertia * rate.angular**2
        slope = slope + body.mass * dot(rate.cg, change.cg) + body.inertia * rate.angular * change.angular
    return inertia, 2 * slope / steady.speed**2


def _integral(values: Array, cycle: float) -> Array:
    """The running integral of equally spaced values that repeat, from 0 to the end of the cycle."""
    from scipy.integrate import cumulative_trapezoid

    return cumulative_trapezoid(np.append(values, values[0]), dx=cycle / len(values), initial=0)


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


def _friction(problem: Problem, steady: Motion, omega: Array, alpha: Array) -> Array:
    """The torque lost to friction when the crank passes each position with its own speed and acceleration."""
    scale = (omega / steady.speed) ** 2
    accelerations = {
        link: Rate(*(scale * a + alpha * v for a, v in zip(steady.accelerations[link], rate, strict=True)))
        for link, rate in steady.rates.items()
    }
    unknowns, jacobian = kinematics.factor(problem._path, steady.poses, steady.position)
    motion = replace(steady, accelerations=accelerations)
    forces = dynamics.balance(problem._chain, problem._loading, motion, unknowns, jacobian)
    return -sum(motion.work_rate(action) for action in forces.rubbing())
