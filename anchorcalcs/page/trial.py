"""An own check that is being tried out in a notebook."""

import textwrap

import yaml

from anchorcalcs.basics.text import markup
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, checks
from anchorcalcs.page.page import Page
from anchorcalcs.project.own_checks import PREFIX, OwnCheck


def trial_blocks(screening: Screening, check: OwnCheck) -> list[blocks.Block]:
    design, name = screening.design, PREFIX + check.name
    page = Page(design)
    if reason := checks.omission(screening, name):
        page.say(reason)
    else:
        checks.write_check(page, screening, name)
    keys = check.model_dump(exclude_defaults=True, exclude={"steps"})
    entry = yaml.safe_dump({"own_checks": [keys]}, sort_keys=False, allow_unicode=True)
    entry += "  steps: |\n" + textwrap.indent(check.steps, "    ")
    words = markup("This is a trial. It counts in the verdict once the fixing has these lines:")
    pasted = blocks.Verbatim(textwrap.indent(entry, "    ").rstrip())
    return [*page.take(), blocks.Banner("notice", words), pasted]
