"""The rules that `guji check` applies, at the severities that the config gives them."""

import difflib

from guji.errors import GujiError
from guji.messages import phrase
from guji.model.findings import Rule, Severity
from guji.model.settings import Settings
from guji.rules import all_rules
from guji.rules.review import REVIEWERS_RULES


def checked_rules() -> dict[str, Rule]:
    rules = all_rules().items()
    return {name: rule for name, rule in rules if rule.rate and name not in REVIEWERS_RULES}


def changed_severities(settings: Settings) -> dict[str, Severity]:
    known = checked_rules()
    levels: tuple[Severity, ...] = ("error", "warning", "info")
    changes = {rule: level for level in levels for rule in getattr(settings.check, level)}
    for rule in changes.keys() - known.keys():
        nearest = difflib.get_close_matches(rule, known, n=1, cutoff=0)[0]
        raise GujiError(phrase("check.unknown_rule", rule=rule, nearest=nearest))
    return {rule: level for rule, level in changes.items() if level != known[rule].severity}
