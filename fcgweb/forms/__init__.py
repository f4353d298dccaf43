"""Form fields built from the case format.

An input is named by its dotted path in the document, and holds text. The case format alone judges
that text, so a form, the API and the command give the same message for the same mistake.
"""
