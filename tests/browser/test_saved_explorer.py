"""The explorer as one saved file, with no kernel and no network."""

import re

import numpy as np
import pytest
from browsing import cell, shown, type_position

import mechlib as ml
from mechlib.units.formatting import number
from mechlib.view.explorer.export import web_page
from mechlib.view.explorer.widget import script

HOSTILE = "</script><img src=x onerror=alert(1)>$x$"


@pytest.fixture
def opened(page, tmp_path):
    def open_saved(*explorers):
        file = tmp_path / "saved.html"
        if len(explorers) == 1:
            explorers[0].save(file)
        else:
            file.write_text(web_page("", "".join(e._embedded() for e in explorers)), encoding="utf-8")
        page.context.set_offline(True)
        page.goto(file.as_uri())
        page.locator(".mlx-linkage .mlx-canvas > svg").last.wait_for()
        return page.locator(".mlx")

    return open_saved


def arrow(explorer, name):
    """An arrow on the linkage, from tail to tip, in pixels with y up."""
    path = explorer.locator(f'.mlx-linkage [data-arrow="{name}"]').get_attribute("d")
    corners = np.array(re.findall(r"-?[\d.]+", path), float).reshape(-1, 2)
    return (corners[3] - (corners[0] + corners[-1]) / 2) * [1, -1]


def key(explorer, kind):
    """The value that one pixel stands for, by the linkage's scale key."""
    entry = explorer.locator(f'.mlx-linkage [data-key="{kind}"]')
    pixels = entry.locator("path").evaluate("path => path.getBBox().width")
    return float(entry.inner_text().split()[0]) / pixels


def test_the_readout_follows_the_slider_and_the_units(opened, expect):
    problem = ml.example("11-5a")
    explorer = opened(ml.explore(problem))
    expect(cell(explorer, "T12")).to_have_text("176.37")
    for angle in (0, 133, 360):
        explorer.locator(".mlx-slider").fill(str(angle))
        result = problem.solve(at=f"{angle} deg")
        for name in ("T12", "F32x", "F14y", "Fsx"):
            expect(cell(explorer, name)).to_have_text(shown(result[name]))
    explorer.get_by_label("Units").select_option("SI")
    expect(cell(explorer, "T12")).to_have_text(shown(result["T12"].to("N*m")))
    expect(cell(explorer, "F32")).to_have_text(shown(ml.magnitude(result["F32"]).to("N")))


def test_arrows_and_links_match_their_keys_at_every_angle(opened):
    problem = ml.example("11-5a")
    explorer = opened(ml.explore(problem, show=("forces", "velocities")))
    force, velocity, length = (key(explorer, kind) for kind in ("force", "velocity", "length"))
    for angle in (20, 190):
        explorer.locator(".mlx-slider").fill(str(angle))
        result = problem.solve(at=f"{angle} deg")
        assert force * arrow(explorer, "F32") == pytest.approx(result["F32"].m_as("lbf"), abs=0.3)
        assert velocity * arrow(explorer, "vA") == pytest.approx(result["vA"].m_as("in/s"), abs=0.3)
        pins = explorer.locator(".mlx-linkage .mlx-pin").evaluate_all(
            "pins => pins.map((pin) => [pin.getCTM().e, -pin.getCTM().f])"
        )
        wanted = np.array([result[f"R{name}"].m_as("in") for name in ("O2", "O4", "A", "B")])
        assert length * (np.array(pins) - pins[0]) == pytest.approx(wanted, abs=0.01)


@pytest.mark.parametrize(("angle", "turning"), [(45, 1), (170, -1)])
def test_a_torque_arrow_turns_the_way_of_its_sign(opened, angle, turning):
    explorer = opened(ml.explore(ml.example("11-5a")))
    explorer.locator(".mlx-slider").fill(str(angle))
    path = explorer.locator('.mlx-linkage [data-arrow="T12"]').get_attribute("d")
    x, y = np.array(re.findall(r"-?[\d.]+", path), float).reshape(-1, 2).T
    steps = np.diff(x[:10] - 1j * y[:10])  # from the tail along the shaft
    assert np.all(np.sign(np.angle(steps[1:] / steps[:-1])) == turning)
    assert np.sign(float(cell(explorer, "T12").inner_text().replace("−", "-"))) == turning


def test_a_typed_position_is_never_passed_off_as_another(opened, expect):
    problem = ml.example("11-10")
    explorer = opened(ml.explore(problem))
    box, notice = explorer.locator(".mlx-typed"), explorer.locator(".mlx-notice")
    for text, position, words in [
        ("−12,5°", "-12.5", "^$"),
        ("370", "10", "^$"),
        ("20.2", "20", r"This is 20°, the nearest computed position to 20\.2°"),
        ("90", "20", r"moves only from −55\.\d+° to 55\.\d+°"),
        ("1 rad", "20", "Type a number of degrees"),
    ]:
        type_position(explorer, text)
        expect(notice).to_have_text(re.compile(words))
        expect(box).to_have_value(position)
        expect(cell(explorer, "T12")).to_have_text(shown(problem.solve(at=f"{position} deg")["T12"]))


def test_where_friction_locks_there_is_a_reason_and_no_number(opened, expect):
    problem = ml.slider_crank("4 in", "4.4 in", position="45 deg", velocity="9 rad/s", friction=0.8)
    explorer = opened(ml.explore(problem.with_link(4, mass="0.06 blob")))
    expect(explorer.locator("[data-arrow]:visible")).not_to_have_count(0)
    explorer.locator(".mlx-slider").fill("90")
    expect(explorer.locator(".mlx-notice")).to_contain_text("friction on link 4 locks")
    expect(explorer.locator("[data-arrow]:visible")).to_have_count(0)
    assert set(explorer.locator("[data-name]").all_inner_texts()) == {"–"}
    explorer.get_by_role("button", name="Walkthrough").click()
    assert "NaN" not in explorer.inner_html()


def test_the_walkthrough_lights_one_link_everywhere(opened, expect):
    problem = ml.example("11-3a")
    explorer = opened(ml.explore(problem, walkthrough=True))
    expect(explorer.locator('[data-equation="0"]')).to_have_text("(−28.706) + (28.366) = −0.33941 lbf")
    explorer.get_by_role("button", name="Next").click()
    explorer.locator(".mlx-slider").fill("100")
    expect(explorer.locator(".mlx-bodies .mlx-cell")).to_have_text(re.compile("link 3$"))
    lit = explorer.locator("tbody tr:has(th:first-child.mlx-lit)")
    assert lit.evaluate_all("rows => rows.map((row) => row.dataset.rowOf)") == ["3"] * 3
    bright = explorer.locator(".mlx-linkage [data-link]:not(.mlx-dim)")
    assert set(bright.evaluate_all("links => links.map((link) => link.dataset.link)")) == {"3"}
    for system in ("ips", "SI"):
        explorer.get_by_label("Units").select_option(system)
        wanted = ml.matrix(problem.solve(at="100 deg").to(system))
        rows = [[td.replace("−", "-") for td in row.locator("td").all_inner_texts()] for row in lit.all()]
        assert np.array([row[:9] for row in rows], float) == pytest.approx(wanted.A[3:6], rel=1e-3)
        assert [float(row[-1]) for row in rows] == pytest.approx(wanted.b[3:6], rel=1e-4)
        assert [float(row[-3]) for row in rows] == pytest.approx(wanted.x[3:6], rel=1e-4)


def test_the_keyboard_does_it_all(page, opened, expect):
    explorer = opened(ml.explore(ml.example("compressor")))
    box = explorer.locator(".mlx-typed")
    explorer.locator(".mlx-slider").focus()
    page.keyboard.press("ArrowRight")
    expect(box).to_have_value("116")
    page.keyboard.press(" ")
    page.wait_for_function("document.querySelector('.mlx-typed').value !== '116'")
    assert page.evaluate(
        """async () => {
          const read = () => Number(document.querySelector(".mlx-typed").value);
          const before = read();
          while (read() === before) await new Promise(requestAnimationFrame);
          return (before - read() + 360) % 360 < 30;
        }"""
    ), "this crank turns clockwise"
    for pressed in " 0viu":
        page.keyboard.press(pressed)
    expect(box).to_have_value("115")
    expect(explorer.locator(".mlx-play")).to_have_text("Play")
    expect(explorer.locator('.mlx-linkage [data-arrow="vA"], .mlx-bodies [data-arrow="Fi4"]')).to_have_count(
        2
    )
    expect(explorer.get_by_label("Units")).to_have_value("ips")
    for pressed in "wp":
        page.keyboard.press(pressed)
    expect(explorer.locator(".mlx-steps")).to_have_text("Link 4 (3 of 3)")


def test_a_plot_can_be_chosen_and_clicked(opened, expect):
    explorer = opened(ml.explore(ml.example("11-3a")))
    explorer.get_by_label("Lower plot").select_option("omega3")
    frame = explorer.locator(".mlx-frame").last.bounding_box()
    explorer.page.mouse.click(frame["x"] + frame["width"] / 2, frame["y"] + 10)
    expect(explorer.locator(".mlx-typed")).to_have_value(re.compile("^(179|180|181)$"))
    assert float(cell(explorer, "omega3").inner_text()) == pytest.approx(10 * 4 / 12, abs=1e-3)
    dot = explorer.locator(".mlx-dot").last.bounding_box()
    assert dot["y"] < frame["y"] + 0.1 * frame["height"]  # it is the peak


def test_explorers_on_one_page_share_nothing(opened, expect):
    one, other = opened(ml.explore(ml.example("11-3a")), ml.explore(ml.example("11-3a"))).all()
    one.locator(".mlx-slider").fill("200")
    one.get_by_label("Units").select_option("SI")
    one.get_by_label("velocities").check()
    expect(one.locator('[data-arrow="vA"]')).to_have_count(1)
    other.get_by_label("accelerations").check()
    expect(other.locator('[data-arrow="vA"]')).to_have_count(0)
    expect(cell(other, "T12")).to_have_text("98.698")


def test_names_stay_text(opened, expect):
    problem = ml.example("11-3a").with_link(3, points={HOSTILE: "6 in @ 20 deg"}).replace(title=HOSTILE)
    explorer = opened(ml.explore(problem.with_loads(ml.Force(3, HOSTILE, "5 lbf")), show="velocities"))
    expect(explorer.locator(".mlx-title b")).to_have_text(HOSTILE)
    assert HOSTILE in explorer.locator(".mlx-point-label").all_text_contents()
    explorer.get_by_role("button", name="Walkthrough").click()
    explorer.get_by_role("button", name="Next").click()
    expect(explorer.locator(".mlx-equations")).to_contain_text(HOSTILE)
    assert explorer.page.locator("img").count() == 0
    assert explorer.page.title() == HOSTILE


@pytest.mark.parametrize("name", ["11-3a", "11-9", "11-2", "11-18", "K3"])
def test_it_fits_a_projector_and_a_phone(page, opened, name):
    explorer = opened(ml.explore(ml.example(name)))
    explorer.locator(".mlx-slider").focus()
    overflow = "() => [document.documentElement].flatMap((e) => [e.scrollWidth, e.scrollHeight])"
    for _ in ("as it opens", "in the walkthrough"):
        page.set_viewport_size({"width": 1280, "height": 720})
        page.wait_for_function(f"`${{({overflow})()}}` === '1280,720'", timeout=20_000)
        page.set_viewport_size({"width": 360, "height": 720})
        page.wait_for_function(f"({overflow})()[0] === 360", timeout=20_000)
        page.keyboard.press("w")


def test_numbers_have_the_digits_that_the_chapters_print(page):
    rng = np.random.default_rng(0)
    numbers = (rng.uniform(-1, 1, 500) * 10.0 ** rng.integers(-8, 12, 500)).tolist()
    numbers += [0.0, 1.0, 1000.0, 99999.7, 1234.25, 1234.75, 12344.5, 12345.5, 0.078125, 2.5e-6, 1e9]
    source = script("numbers").replace("export ", "")
    written = page.evaluate(f"(numbers) => {{ {source}; return numbers.map((x) => digits(x)); }}", numbers)
    assert [text.replace("−", "-") for text in written] == [number(x) for x in numbers]


def test_a_plot_gives_the_peak_and_mean_of_a_whole_cycle(opened, expect):
    links = {1: ml.Link({"O": "0 m"}), 2: ml.Link({"O": "0 m", "P": "2 m"})}
    loads = [ml.Force(2, "P", "3 N"), ml.Torque(2, "-1.5 N*m")]  # so T12 = 1.5 + 6 sin θ
    explorer = opened(ml.explore(ml.Problem(links, ml.Input((1, 2), "30 deg"), loads=loads)))
    expect(explorer.locator(".mlx-plot .mlx-note").first).to_have_text("peak 7.5 mean 1.5")
