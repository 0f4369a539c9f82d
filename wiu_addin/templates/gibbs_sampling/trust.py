"""The sentence that says whether a run can be trusted, and if not, what to change."""

from wiu_addin.templates.kit import Area, Page, Workings, choose, styles


def judge(page: Page, place: str) -> None:
    _measure(page.workings)
    _say(page, place)


def _measure(workings: Workings) -> None:
    workings.section("Can the run be trusted?")
    workings.step("r_hat_limit", "R-hat must be below", 1.01)
    workings.step("r_hat_stuck", "Chains are stuck apart above", 1.1)
    workings.step("ess_limit", "ESS must be above", 400)
    workings.step("error_limit", "Most MC errors from the exact answer", 4)
    has_run = "ISNUMBER(INDEX(gibbs,2,2))"
    workings.result("r_hat", "Highest R-hat", "MAX(INDEX(gibbs,0,7))", has_run)
    workings.result("ess", "Lowest ESS", "MIN(INDEX(gibbs,0,6))", has_run)
    gaps = (
        f"ABS(INDEX(gibbs,{row},2)-{of}_estimate)/INDEX(gibbs,{row},5)"
        for of, row in (("mean", 2), ("sd", 4))
    )
    off = f'=IFERROR(MAX({",".join(gaps)}),"")'
    workings.step("errors_off", "MC errors from the exact answer", off)


def _say(page: Page, place: str) -> None:
    verdict = choose(
        (
            "ISTEXT(errors_off)",
            "Do not trust this run: its checks cannot be worked out, so use less extreme inputs.",
        ),
        (
            "AND(r_hat>=r_hat_stuck,draws>=10*ess_limit)",
            (
                "Do not trust this run: the chains are stuck apart (R-hat {r_hat:3dp}), as when the"
                " prior conflicts with the data, so use the exact row and rethink the prior."
            ),
        ),
        (
            'warning<>""',
            "Do not trust this answer until the warning above is settled.",
        ),
        (
            "OR(r_hat>=r_hat_limit,ess<=ess_limit)",
            (
                "Do not trust this run yet: R-hat is {r_hat:3dp} and the draws are worth"
                " {ess:whole}, so raise the number of draws on the Chain sheet, or use the"
                " exact row."
            ),
        ),
        (
            "errors_off>error_limit",
            (
                "Do not trust this run: it misses the exact answer, so use the exact row and check"
                " the prior against the data."
            ),
        ),
        otherwise=(
            "This run can be trusted: its four chains agree, are worth {ess:whole} independent"
            " draws, and match the exact answer."
        ),
    )
    page.sentence(place, verdict, "sentence bold wrap", "trust")
    cell = Area.at(*Area.of(place)[:2]).fixed
    page.sheet.highlight(place, f'LEFT({cell},4)="This"', **styles.GOOD)
    page.sheet.highlight(place, f'LEFT({cell},2)="Do"', **styles.TROUBLE)
