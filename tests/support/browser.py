"""Driving pages as a user would."""

import os
from pathlib import Path

from playwright.sync_api import expect


def picture(page, name, **options):
    """Saved if FCGWEB_TEST_SCREENSHOTS names a directory."""
    if directory := os.environ.get("FCGWEB_TEST_SCREENSHOTS"):
        settled(page)
        page.wait_for_timeout(500)
        page.screenshot(path=Path(directory) / f"{name}.png", **options)


def settled(page):
    """Every live part has been renewed, and every plot drawn."""
    page.wait_for_timeout(50)
    expect(page.locator(".htmx-request, .plot:not(.js-plotly-plot)")).to_have_count(0)


def choose(page, menu, item):
    page.locator("summary", has_text=menu).click()
    page.get_by_role("link", name=item).click()


def paste(control, text):
    script = """(control, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        control.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }"""
    control.evaluate(script, text)


def field(page, name):
    return page.locator(f'[name="{name}"]:enabled')


def fill(page, values):
    for name, value in values.items():
        control = field(page, name)
        is_select = control.evaluate("element => element.tagName") == "SELECT"
        (control.select_option if is_select else control.fill)(str(value))


def figure(page, name):
    return int(page.locator(name).inner_text().split()[0].replace(",", ""))
