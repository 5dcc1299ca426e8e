"""Drawings with their captions."""

from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.text import Text, markup
from anchorcalcs.basics.units import FIGURES, measure, unit_of_length
from anchorcalcs.drawings import areas, diagrams, plan
from anchorcalcs.drawings.canvas import Drawing
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.screening import Envelope, Screening
from anchorcalcs.page.blocks import Figure, Panel
from anchorcalcs.working import shapes


def figure_of(caption: Text, *drawings: Drawing | None) -> Figure:
    return Figure(tuple(Panel(each.svg, each.width) for each in drawings if each), caption)


def general_arrangement(screening: Screening) -> Figure:
    design = screening.design
    case = design.cases.only(int(screening.by_case().argmax()) if screening.envelopes else 0)
    section = plan.section(design)
    caption = markup(
        "Plan{}, to scale in {}, with the {} loads of case {}; the arrow is the shear. $x$ "
        "points right, $y$ up and $z$ out of the base. Dimensions are the inputs below, and the "
        "depths of the installation data. A zigzag marks a shortened length.",
        " and section" * bool(section),
        unit_of_length(),
        "service" if design.forces.action == "Sk" else "design",
        case.name,
    )
    return figure_of(caption, plan.plan(design, case), section)


def interaction(envelope: Envelope, design: Design) -> Figure:
    """Of the situation that governs, as each has its own limit."""
    case = design.cases.only(envelope.governing)
    checks, index = design.checks.of(case), design.situations[case.situation].index
    which = f"{case.situation} " * bool(design.checks.situations) + "load case"
    apart = ", apart from the steel" * bool(checks.apart)
    caption = markup(f"Every {which}, by its worst mode in tension and in shear{apart}.")
    parts, worst = [each[index] for each in envelope.parts], index.tolist().index(case.index[0])
    return figure_of(caption, diagrams.interaction_diagram(parts, worst, checks.interaction_limit))


def fatigue(point: shapes.FatiguePoint) -> Figure:
    before = " The point is before $γ_FN$ and $γ_FV$." * point.subject.startswith("steel")
    caption = markup(f"The diagram of Annex 12 for the {point.subject}, which governs.{before}")
    return figure_of(caption, diagrams.fatigue_diagram(point))


def illustration(design: Design, subject: object) -> Figure:
    match subject:
        case shapes.ConeArea():
            caption = markup(
                f"{subject.caption}, shaded. Dotted: each anchor's own square. The dimensions, in "
                "{}, reach {} beyond the anchors, or to an edge or a neighbour's share.",
                unit_of_length(),
                measure(subject.reach, figures=FIGURES),
            )
            return figure_of(caption, areas.cone_area(design.geometry, subject))
        case shapes.WedgeArea():
            caption = markup(
                "The side of the member at the plan's {} edge, in {}. The shaded wedge reaches "
                "1.5 × {} down and sideways, or to a face.",
                subject.side,
                unit_of_length(),
                measure(subject.c, figures=FIGURES),
            )
            h_ef = design.h_ef.number if design.h_ef else 0
            return figure_of(caption, areas.wedge_area(design.geometry, subject, h_ef))
        case shapes.CycleCurves():
            caption = markup(
                "The steel's capacity from zero load against the number of cycles (Table 7), and "
                "the largest ranges on an anchor. An unknown number of cycles is drawn at the end."
            )
            return figure_of(caption, diagrams.cycles_diagram(subject))
        case shapes.ForceOverCycle():
            caption = markup(
                "The tension of {} over half a cycle, from the plate solved at {} points. The dots "
                "are the states that are worked.",
                subject.subject,
                len(subject.t),
            )
            return figure_of(caption, diagrams.force_diagram(subject))
    raise InternalError(f"there is no drawing of {subject!r}")
