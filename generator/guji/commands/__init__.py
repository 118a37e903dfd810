"""One module per verb: its Python function, its flags and how its result is printed."""

from guji.messages import phrase

VERBS = {
    "init": phrase("verbs.init"),
    "build": phrase("verbs.build"),
    "serve": phrase("verbs.serve"),
    "check": phrase("verbs.check"),
    "review": phrase("verbs.review"),
    "show": phrase("verbs.show"),
    "search": phrase("verbs.search"),
    "find": phrase("verbs.find"),
    "collate": phrase("verbs.collate"),
    "rare": phrase("verbs.rare"),
    "export": phrase("verbs.export"),
    "pack": phrase("verbs.pack"),
}
