"""Driving pages as a user would."""


def field(page, name):
    return page.locator(f'[name="{name}"]:enabled')


def fill(page, values):
    for name, value in values.items():
        control = field(page, name)
        is_select = control.evaluate("element => element.tagName") == "SELECT"
        (control.select_option if is_select else control.fill)(str(value))


def figure(page, name):
    return int(page.locator(name).inner_text().split()[0].replace(",", ""))
