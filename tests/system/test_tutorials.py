"""The three jobs of docs/tutorials.md, step by step. The page quotes the figures that they show."""

import math

import numpy as np
import pypdf
import pytest
from playwright.sync_api import expect
from scipy.integrate import quad
from scipy.optimize import brentq

from tests.support.browser import choose, field, figure, fill, picture, settled
from tests.support.servers import ROOT

TUTORIALS = " ".join((ROOT / "docs/tutorials.md").read_text("utf-8").split())


def quoted(page, name):
    """The whole number in an element, which the tutorial must quote."""
    number = figure(page, name)
    assert f"{number:,}" in TUTORIALS
    return number


def report(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="Report (PDF)").click()
    pages = pypdf.PdfReader(download.value.path()).pages
    return " ".join(" ".join(each.extract_text().split()) for each in pages)


def test_reproduce_a_papers_overload_test(page):
    page.goto("/")
    page.get_by_role("button", name="Run: 7020-T7, overload of 2.5").click()
    quoted(page, "#delay")
    picture(page, "result", clip={"x": 0, "y": 0, "width": 1280, "height": 1085}, full_page=True)
    page.get_by_role("link", name="Edit a copy").click()
    fill(page, {"initial_crack": 19.1, "final_crack": 21.094, "name": "Mohanty, exponential"})
    page.get_by_role("button", name="Predict").click()
    # Quadrature of the paper's equations gives 24,378 cycles to 21.078 mm.
    assert quoted(page, "#life") == pytest.approx(24_378, rel=0.01)
    assert "Mohanty, Verma and Ray (2009), Eqs. 15–23" in report(page)

    page.get_by_role("link", name="Edit a copy").click()
    fill(page, {"interaction": "own:wheeler", "name": "Mohanty, Wheeler"})
    page.get_by_role("button", name="Predict").click()
    quoted(page, "#life")
    page.get_by_role("link", name="Predictions", exact=True).click()
    page.get_by_label("Name, material or model").fill("mohanty,")
    page.get_by_role("button", name="Search").click()
    for name in ("exponential", "Wheeler"):
        page.get_by_label(f"Select Mohanty, {name}").check()
    page.get_by_role("button", name="Overlay").click()
    expect(page.locator("#crack-cycles .scatterlayer .js-line")).to_have_count(2)
    expect(page.locator("#inputs-that-differ-table tbody tr").first).to_contain_text(
        "Load interaction"
    )


def rainflow(loads):
    """The (peak, valley) pairs of repeating turning points, by removing the smallest range."""
    loads = list(loads)
    while loads:
        at = min(range(len(loads)), key=lambda n: abs(loads[n] - loads[n - 1]))
        yield max(pair := (loads[at], loads[at - 1])), min(pair)
        loads = [load for n, load in enumerate(loads) if n not in (at, (at - 1) % len(loads))]


def hole_k(crack, width=4, hole=0.25):
    """For 1 ksi and one crack, in inches: Bowie's solution, with Newman's width factor."""
    near = hole / (hole + 2 * crack)
    bowie = 0.7071 + 0.7548 * near + 0.3415 * near**2 + 0.642 * near**3 + 0.9196 * near**4
    reach = (hole + crack) / (width - crack)
    finite = math.cos(math.pi / 2 * hole / width) * math.cos(math.pi / 2 * reach)
    return bowie * math.sqrt(math.pi * crack / finite)


def test_an_inspection_interval_for_a_hole_in_us_units(page):
    loads = 1.5 * np.loadtxt(ROOT / "examples/history.csv", delimiter=",", skiprows=1)[:, 1]
    cycles = list(rainflow(loads))
    mean = np.mean([((peak - max(low, 0)) ** 0.65 * peak**0.35) ** 2.791 for peak, low in cycles])
    critical = brentq(lambda a: 22 * hole_k(a) - 28, 0.05, 1.3)
    life = quad(lambda a: 1 / (1.3e-8 * mean * hole_k(a) ** 2.791), 0.05, critical)[0]

    page.goto("/")
    page.get_by_role("button", name="US", exact=True).click()
    page.get_by_role("link", name="Spectra").click()
    page.get_by_role("link", name="New spectrum").click()
    fill(page, {"name": "Lower skin gauge", "spectrum": "own:history", "spectrum.scale": 1.5})
    field(page, "spectrum.file").set_input_files(ROOT / "examples/history.csv")
    expect(page.locator("#spectrum-preview")).to_contain_text("18.375 ksi. One pass has 10 cycles")
    page.get_by_role("button", name="Save spectrum").click()
    page.get_by_role("link", name="Use").click()
    fill(page, {"material": "7075-t651", "specimen": "own:crack_at_hole", "name": "Fastener hole"})
    for label, size in (
        ("Width", 4),
        ("Thickness", 0.125),
        ("Hole diameter", 0.25),
        ("Initial crack", 0.01),
    ):
        page.get_by_label(f"{label} (in)").locator("visible=true").fill(str(size))
    expect(page.locator("#sketch")).to_contain_text("D = 0.25 in")
    expect(page.locator("#initial-k")).to_have_text(f"{loads.max() * hole_k(0.01):.3g} ksi√in")
    page.set_viewport_size({"width": 1280, "height": 1130})
    page.get_by_role("heading", name="2. Specimen").evaluate(
        "h => scrollBy(0, h.getBoundingClientRect().top - 35)"
    )
    picture(page, "form")
    page.get_by_role("button", name="Predict").click()
    quoted(page, "#life")

    choose(page, "Study this case", "Inspection interval")
    page.get_by_label("Detectable crack (in)").fill("0.05")
    page.get_by_label("Limit load (ksi)").fill("22")
    page.get_by_role("button", name="Run").click()
    interval = quoted(page, "#inspection-interval")
    assert interval == pytest.approx(life / 2, rel=1e-3)
    expect(page.get_by_text(f"That is {interval // 10:,} passes")).to_be_visible()
    shown = page.locator("#critical-crack").inner_text()
    assert critical - 1e-4 < float(shown.removesuffix(" in")) <= critical and shown in TUTORIALS
    text = report(page)
    assert (
        f"Inspection interval {interval:,} cycles" in text and "From the file history.csv" in text
    )
    page.get_by_role("button", name="SI", exact=True).click()
    expect(page.locator("#critical-crack")).to_contain_text(f"{25.4 * critical:.4g}"[:-1])


def test_turn_a_lab_file_into_a_law(page):
    page.goto("/lab/")
    page.get_by_label("Test record").set_input_files(ROOT / "examples/made-up-test.csv")
    page.get_by_role("button", name="Upload").click()
    fill(page, {"material": "2024-t3", "specimen": "own:infinite_plate"})
    fill(page, {"unit": "MPa", "max": 80, "min": 8})
    page.get_by_role("button", name="Save and reduce").click()
    page.get_by_role("link", name="Fit a law").click()
    page.get_by_role("button", name="Fit", exact=True).click()
    exponent = page.locator("#constants tbody tr").last.locator("td").nth(1).inner_text()
    assert float(exponent) == pytest.approx(3, abs=0.05) and exponent in TUTORIALS

    page.get_by_role("link", name="Predict with it").click()
    fill(page, {"specimen": "own:infinite_plate", "initial_crack": 2, "final_crack": 12})
    fill(page, {"spectrum.blocks.0.max": 80, "spectrum.blocks.0.min": 8})
    page.get_by_role("button", name="Predict").click()
    measured = np.mean([128_408, 142_974, 116_815, 139_476])
    assert quoted(page, "#life") == pytest.approx(measured, rel=0.02)
    page.get_by_label("Lay measurements").select_option(label="made-up-test.csv")
    page.get_by_role("button", name="Show").click()
    settled(page)
    expect(page.locator("#crack-cycles .scatterlayer .point")).to_have_count(4 * 21)
