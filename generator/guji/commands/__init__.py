"""One module per verb: its Python function, its flags and how its result is printed."""

VERBS = {
    "build": "write the site",
    "show": "print what was read: records, volumes, contents and text",
    "search": "search the full text of a built site",
}
