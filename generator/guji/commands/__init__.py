"""One module per verb: its Python function, its flags and how its result is printed."""

VERBS = {
    "init": "start a site folder",
    "build": "write the site",
    "serve": "preview deliveries, with findings and live reload",
    "check": "check deliveries against the standards and give a verdict",
    "show": "print what was read: records, volumes, contents and text",
    "search": "search the full text of a built site",
    "find": "search the records and contents of a built site, ranked and by field",
    "export": "write books as TEI, text, Dublin Core, CY/T, EPUB, PDF or SVG",
    "pack": "zip an offline copy of all or some books",
}
