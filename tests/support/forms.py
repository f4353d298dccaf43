"""Reading pages as a browser with the site's scripts would."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._name, self._in_text = {}, [], None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("fieldset", "template"):
            chosen = self.values.get(given.get("data-when")) in given.get("data-is", "").split()
            self._open.append(tag == "fieldset" and (chosen or "data-when" not in given))
        if not all(self._open):
            return
        if tag == "input" and given.get("type") != "file":
            if given.get("type") != "checkbox" or "checked" in given:
                self.values[given["name"]] = given.get("value", "")
        elif tag in ("select", "textarea"):
            self._name, self._in_text = given["name"], tag == "textarea"
            self.values.pop(self._name, None)
        elif tag == "option" and ("selected" in given or self._name not in self.values):
            self.values[self._name] = given["value"]

    def handle_data(self, text):
        if self._in_text:
            self.values[self._name] = text.removeprefix("\n")

    def handle_endtag(self, tag):
        self._in_text = False
        if tag in ("fieldset", "template"):
            self._open.pop()


def form_values(page):
    """What the forms in a page's main part would send untouched."""
    controls = _Controls()
    controls.feed(page.text.partition("<main")[2])
    return controls.values


def plotted(page, plot, trace=-1):
    """(a trace, the layout) of one of a page's plots."""
    figure = next(each.figure for each in page.context["plots"] if each.id == plot)
    named = [each for each in figure["data"] if each.get("name") == trace]
    return named[0] if named else figure["data"][trace], figure["layout"]
