"""The tab that holds the list of problems, the cure and the hours worth most."""

import html
from collections import Counter
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from clspo_app.plan import Plan
from clspo_app.plan.explain import Finding, needs_cure, problems_of, valuable_hours, verdict
from clspo_app.plan.explain.finding import KIND_LABELS, word_now
from clspo_app.plan.explain.why_hours import ValuableHour
from clspo_app.text import number, tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_label, set_role
from clspo_app.ui.core.plan_watcher import PlanWatcher
from clspo_app.ui.core.tab import Tab
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.problems.cure_card import CureCard
from clspo_app.ui.features.problems.finding_list import FindingList, likely_longest

NARROWEST_SIDE, WIDEST_SIDE = 34, 56
"""In digits."""


class _Report(NamedTuple):
    verdict: str = ""
    needs_cure: bool = False
    findings: tuple[Finding, ...] = ()
    hours: tuple[ValuableHour, ...] = ()


def _report_on(plan: Plan) -> _Report:
    findings = problems_of(plan)
    word_now(likely_longest(findings))
    return _Report(verdict(plan), needs_cure(plan), findings, valuable_hours(plan))


class ProblemsTab(Tab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._report = document, _Report()
        self.verdict = plain_label(role="heading", wrap=True)
        self.kinds = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.kinds.setAccessibleName(tr("Kind of problem to show"))
        self.list, self.cure = FindingList(), CureCard(document)
        self.hours = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.hours.setAccessibleName(tr("Where one more hour is worth most"))
        self.hours.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self._lay_out()
        self.setFocusProxy(self.list)

        self.watcher = PlanWatcher(document, self, _report_on)
        self.watcher.computed.connect(self._show)
        self.kinds.currentIndexChanged.connect(self._filter)
        self.list.chosen.connect(self._go_to)
        self.hours.linkActivated.connect(self._go_to_hour)
        theme.changed.connect(self._list_hours)

    def _lay_out(self) -> None:
        card = QFrame()
        card.setProperty("role", "card")
        worth = QVBoxLayout(card)
        worth.addWidget(plain_label(tr("Where one more hour is worth most"), "heading", wrap=True))
        worth.addWidget(self.hours)
        cards = QWidget()
        side = QVBoxLayout(cards)
        side.setContentsMargins(0, 0, 0, 0)
        side.addWidget(self.cure, 100)
        side.addWidget(card)
        side.addStretch(1)
        self._side = QScrollArea(widgetResizable=True)
        self._side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._side.setWidget(cards)
        digit = self.fontMetrics().horizontalAdvance("0")
        self._side.setMinimumWidth(NARROWEST_SIDE * digit)
        self._side.setMaximumWidth(WIDEST_SIDE * digit)
        top, body, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.verdict, 1)
        top.addWidget(self.kinds)
        body.addWidget(self.list, 3)
        body.addWidget(self._side, 2)
        layout.addLayout(top)
        layout.addLayout(body, 1)
        self._side.hide()
        self.kinds.hide()

    def set_solving(self, is_solving: bool) -> None:
        self.cure.set_solving(is_solving)

    def _show(self, plan: Plan, report: _Report) -> None:
        self._report = report
        self.verdict.setText(report.verdict)
        solved = tr("No problems: everything is on time, within the hours and the lot rules.")
        unsolved = tr("The data shows no problems.\nSolve to see whether everything can be on time.")
        self.list.empty_text = solved if plan.schedule else unsolved
        self._side.setVisible(plan.schedule is not None and (report.needs_cure or bool(plan.resources)))
        self.cure.setVisible(report.needs_cure)
        counts, chosen = Counter(finding.kind for finding in report.findings), self.kinds.currentData()
        with QSignalBlocker(self.kinds):
            self.kinds.clear()
            self.kinds.addItem(tr("All kinds ({count})").format(count=number(len(report.findings))), "")
            for kind, count in counts.items():
                self.kinds.addItem(f"{tr(KIND_LABELS[kind])} ({number(count)})", kind)
            self.kinds.setCurrentIndex(max(0, self.kinds.findData(chosen)))
        self.kinds.setVisible(len(counts) > 1)
        self._filter()
        self._list_hours()

    def _filter(self) -> None:
        kind = self.kinds.currentData()
        self.list.show_findings([finding for finding in self._report.findings if kind in ("", finding.kind)])

    def _list_hours(self) -> None:
        link = f'<p><a href="{{at}}" style="color: {theme.colours.accent.name()}">{{place}}</a> {{worth}}</p>'
        paragraphs = [
            link.format(at=at, place=html.escape(hour.place), worth=html.escape(hour.worth))
            for at, hour in enumerate(self._report.hours)
        ]
        nowhere = tr("No place was found where one more hour would improve this schedule.")
        self.hours.setText("".join(paragraphs) or html.escape(nowhere))
        set_role(self.hours, "" if paragraphs else "muted")

    def _go_to_hour(self, link: str) -> None:
        hour = self._report.hours[int(link)]
        self.lot_requested.emit(None, hour.period, hour.resource)

    def _go_to(self, finding: Finding) -> None:
        """Before there is a schedule, a problem leads to the input behind it."""
        plan = self._document.plan
        if finding.kind == "warning":
            code = finding.resource if finding.item is None else finding.item
            if code is not None and finding.field is not None:
                self.input_requested.emit(code, finding.field, None)
        elif plan.schedule is not None:
            self.lot_requested.emit(finding.item, finding.period, finding.resource)
        elif finding.item is not None:
            self.input_requested.emit(finding.item, "demand", finding.period)
        elif finding.resource is not None:
            self.input_requested.emit(finding.resource, "overtime_limit", finding.period)
