"""The LAMBDAs that read cells for the others, by the rules of `wiu_addin.cells`.

They know fewer ways to write a number or a heading than the add-in, and give #VALUE! for the rest.
Text is looked at in MAP, cell by cell, since not every engine runs ISNUMBER over an array.
"""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

from wiu_addin.cells.money import CURRENCIES
from wiu_addin.cells.number_text import MARKERS
from wiu_addin.functions.portable.text import let, literal
from wiu_addin.stats.normal_gamma import LOWEST_ALPHA, OPEN_MINDED


class Helper(NamedTuple):
    parameters: str
    purpose: str
    formula: str


def row_of(values: Iterable[float | str]) -> str:
    return "{" + ",".join(map(literal, values)) + "}"


def without(text: str, characters: Iterable[str]) -> str:
    for character in characters:
        text = f'SUBSTITUTE({text},{literal(character)},"")'
    return text


def _joined(firsts: str, seconds: str) -> list[str]:
    return [first + second for first, second in itertools.product(firsts.split(), seconds.split())]


# What `cells.words` takes for a measurement, reduced to its letters: whole, or at the start.
_RESULTS = (
    "nd nq nn bdl bql bld blq blod bloq arl brl alq aloq tntc tftc oor ovrflw undet neg negative"
    " pos positive tr trace traces absent present detected none nil zero err error invalid fail"
    " failed saturated over overflow overload under underflow inf infinity noct nocq"
)
_RESULT_STARTS = [
    *_joined("too", "numerous many few low high"),
    *_joined("not non none", "detect quantif determ measur"),
    *_joined("no", "peak signal growth result amp"),
    *_joined("less more greater", "than"),
    *_joined("over under outof", "range"),
    *("undete", "indeterminate", "offscale"),
]
_BEFORE_A_LIMIT = ("below", "above", "under", "over")
_BEFORE_A_FIGURE = sorted(
    {"about", "approx", "approximately", "circa", "ca"}
    | {sign.lower() for sign in CURRENCIES if sign.isalpha()}
)
_DIGITS = "0123456789"
# It has two cases, or lies in the blocks of Japanese, Chinese and Korean.
_IS_LETTER = "OR(NOT(EXACT(LOWER(symbol),UPPER(symbol))),ABS(UNICODE(symbol)-31000)<20000)"
_SIZE = "IFERROR(ROWS(cells)*COLUMNS(cells),1)"
_IS_WORD = "IF(ISTEXT(cell),LEN(cell)>0,FALSE)"


def _polished(guess: str, below: str, log_slope: str) -> str:
    """Newton's method on logarithms, since some engines' inverses keep no digits near 0."""
    step = let({"below": below}, f"x*EXP(LN(p/below)*EXP(LN(below)-({log_slope})))")
    return f"IF(SIGN(p)=0,0,REDUCE({guess},SEQUENCE(5),LAMBDA(x,turn,{step})))"


HELPERS = {
    "WIU_BETAINV": Helper(
        "p,a,b",
        "BETAINV, accurate near 0 too.",
        _polished(
            "BETAINV(p,a,b)",
            "BETADIST(x,a,b)",
            "a*LN(x)+(b-1)*LN(1-x)+GAMMALN(a+b)-GAMMALN(a)-GAMMALN(b)",
        ),
    ),
    "WIU_GAMMAINV": Helper(
        "p,a,b",
        "GAMMAINV, accurate near 0 too.",
        "b*" + _polished("GAMMAINV(p,a,1)", "GAMMADIST(x,a,1,TRUE)", "a*LN(x)-x-GAMMALN(a)"),
    ),
    "WIU_CELL": Helper(
        "cells,down,across,[default]",
        'One cell of an argument: "" if it is empty in a range, else the default if it is empty.',
        f"IF({_SIZE}>1,"
        + let(
            {"cell": "INDEX(cells,MIN(down,ROWS(cells)),MIN(across,COLUMNS(cells)))"},
            'IF(TRIM(cell)="","",cell)',
        )
        + ',IF(TRIM(cells)<>"",cells,IF(ISOMITTED(default),IF(ISTEXT(cells),#VALUE!,0),default)))',
    ),
    "WIU_TIDY": Helper(
        "text",
        "Text with plain spaces and minus signs.",
        'TRIM(SUBSTITUTE(SUBSTITUTE(text,UNICHAR(160)," "),UNICHAR(8722),"-"))',
    ),
    "WIU_FIGURE": Helper(
        "text",
        "The number that a text can only mean, in any locale.",
        let(
            {
                "plain": 'SUBSTITUTE(LOWER(WIU_TIDY(text)),",",".")',
                "is_percent": 'RIGHT(plain,1)="%"',
                "figure": "TRIM(LEFT(plain,LEN(plain)-is_percent))",
                "bare": 'MID(figure,1+OR(LEFT(figure,1)={"+","-"}),999)',
                "marks": without("bare", _DIGITS),
                "point": 'FIND(".",bare&".")',
                "is_ambiguous": 'AND(marks=".",point>1,point<5,LEN(bare)-point=3,'
                'LEFT(bare,1)<>"0")',
                "is_plain": 'OR(marks={"",".","e",".e","e-",".e-","e+",".e+"})',
            },
            "IF(AND(is_plain,LEN(bare)>LEN(marks),NOT(is_ambiguous)),"
            'NUMBERVALUE(figure,".",",")/IF(is_percent,100,1),#VALUE!)',
        ),
    ),
    "WIU_NUMBER": Helper(
        "cell,zero",
        "A cell as a number, with what 0 stands for.",
        'IF(cell&""="","",'
        + let(
            {"number": "IF(ISTEXT(cell),WIU_FIGURE(cell),cell+0)"}, "IF(SIGN(number)=0,zero,number)"
        )
        + ")",
    ),
    "WIU_FLAG": Helper(
        "cell",
        "A cell as TRUE or FALSE.",
        'IF(ISTEXT(cell),SWITCH(LOWER(TRIM(cell)),"","","true",TRUE,"false",FALSE,#VALUE!),'
        "SIGN(cell+0)<>0)",
    ),
    "WIU_WORD": Helper(
        "cell,spellings,words",
        "The option that a cell spells.",
        f'IF(cell&""="","",IFERROR(INDEX(words,1,XMATCH({without("LOWER(WIU_TIDY(cell))", " _.-")},'
        "spellings)),#VALUE!))",
    ),
    "WIU_IS_HEADING": Helper(
        "text",
        "Whether a text can be a heading, and does not stand for a measurement as ND does.",
        let(
            {
                "inner": 'LOWER(TRIM(MID(text,1+OR(LEFT(text,1)={"(","["}),255)))',
                "front": 'LEFT(inner,FIND("(",SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(inner,"[","("),'
                '"<","("),"*","(")&"(")-1)&" "',
                "letters": 'REDUCE("",SEQUENCE(LEN(front)),LAMBDA(so_far,place,so_far&'
                + let({"symbol": "MID(front,place,1)"}, f'IF({_IS_LETTER},symbol,"")')
                + "))",
                "symbol": "LEFT(front,1)",
                "has_digit": f"LEN({without('inner', _DIGITS)})<LEN(inner)",
                "first": 'LEFT(front,FIND(" ",front)-1)',
                "is_result": f"OR(letters={row_of(_RESULTS.split())},"
                f"first={row_of(_BEFORE_A_LIMIT)},"
                f"MAP({row_of(_RESULT_STARTS)},LAMBDA(start,LEFT(letters,LEN(start))=start)))",
                "is_amount": f"OR(letters={row_of(_BEFORE_A_FIGURE)},"
                f"MAP({row_of(_BEFORE_A_FIGURE)},LAMBDA(start,LEFT(inner,LEN(start)+1)=start&"
                '" ")),LEFT(inner,2)="c.",ISNUMBER(FIND("$",front)))',
            },
            f'AND(OR({_IS_LETTER},symbol={{"%","°"}}),NOT(is_result),NOT(AND(has_digit,is_amount)))',
        ),
    ),
    "WIU_DATA": Helper(
        "range",
        'A range of data with "" for what is skipped, and #VALUE! for what cannot be read.',
        let(
            {
                "height": "IFERROR(ROWS(range),1)",
                "cells": "IF(height<1000,range,"
                'TAKE(range,MAX(1,IFERROR(range<>"",1)*SEQUENCE(height))))',
                "read": "MAP(cells,LAMBDA(cell,IF(OR(ISNUMBER(cell),ISERROR(cell)),cell,"
                "IF(ISTEXT(cell),"
                + let(
                    {"text": "WIU_TIDY(cell)"},
                    f'IF(OR(LOWER(text)={row_of(["", *sorted(MARKERS)])}),"",'
                    "IFERROR(WIU_FIGURE(text),text))",
                )
                + ',""))))',
                "places": "SEQUENCE(IFERROR(ROWS(read),1),IFERROR(COLUMNS(read),1),0)",
                "lanes": "IF(height=1,1,COLUMNS(places))",
                "lane": "places-lanes*INT(places/lanes)",
                "first": "MIN(MAP(read,places,LAMBDA(cell,place,IF(ISNUMBER(cell),place,1E9))))",
            },
            f"MAP(read,places,LAMBDA(cell,place,IF({_IS_WORD},"
            "IF(place>=first-MOD(first,lanes),#VALUE!,IF(AND(WIU_IS_HEADING(cell),"
            'SUM(IFERROR(read=cell,0)*(lane=MOD(place,lanes)))=1),"",#VALUE!)),cell)))',
        ),
    ),
    "WIU_SAMPLE": Helper(
        "cells",
        "The count of the numbers, the largest, their mean less that, and their sum of squares.",
        let(
            {
                "size": 'SUM(MAP(cells,LAMBDA(cell,IF(cell="",0,1))))',
                "origin": 'IF(size=0,0,MAX(MAP(cells,LAMBDA(cell,IF(cell="",-1E+300,cell)))))',
                "offset": 'SUM(MAP(cells,LAMBDA(cell,IF(cell="",0,cell-origin))))/MAX(size,1)',
                "squares": 'SUM(MAP(cells,LAMBDA(cell,IF(cell="",0,(cell-origin-offset)^2))))',
            },
            "IF(AND(SIGN(offset)<>0,SIGN(squares-1E-290)<0),#NUM!,"
            "HSTACK(size,origin,offset,squares))",
        ),
    ),
    "WIU_PAIRS": Helper(
        "first,second",
        'The differences of two ranges, with "" where either has no number.',
        let(
            {
                "lines": "MIN(ROWS(first),COLUMNS(first))*MIN(ROWS(second),COLUMNS(second))=1",
                "left": "TOCOL(first)",
                "right": "TOCOL(second)",
                "gaps": "MAP(SEQUENCE(MAX(ROWS(left),ROWS(right))),LAMBDA(place,"
                + let(
                    {
                        "one": 'IF(place>ROWS(left),"",INDEX(left,place,1))',
                        "other": 'IF(place>ROWS(right),"",INDEX(right,place,1))',
                    },
                    'IF(one&other="","",IF(place>MIN(ROWS(left),ROWS(right)),#VALUE!,'
                    'IF(OR(one="",other=""),"",one-other)))',
                )
                + "))",
                "largest": 'MAX(MAP(VSTACK(left,right),LAMBDA(cell,IF(cell="",0,ABS(cell)))))',
                "sample": "WIU_SAMPLE(gaps)",
                "spread": "SQRT(INDEX(sample,1,4)/MAX(1,INDEX(sample,1,1)))",
            },
            "IF(OR(lines,COLUMNS(first)=COLUMNS(second)),"
            "IF(SIGN(spread-1E-15*largest)<0,NA(),gaps),#VALUE!)",
        ),
    ),
    "WIU_PRIOR": Helper(
        "cells",
        "Four cells as mu, kappa, alpha and beta.",
        f'IF({_SIZE}=1,IF(OR(TRIM(cells)={{"","0"}}),{row_of(OPEN_MINDED)},#VALUE!),'
        f"IF(OR({_SIZE}<>4,ROWS(cells)=2),#VALUE!,"
        + let(
            {
                "parts": "MAP(TOROW(cells),LAMBDA(cell,"
                "WIU_NUMBER(IF(ISNUMBER(cell),cell,TRIM(cell)),0)))",
                "filled": 'SUM(MAP(parts,LAMBDA(cell,IF(cell="",0,1))))',
            },
            f"IF(filled=0,{row_of(OPEN_MINDED)},IF(filled<4,#VALUE!,"
            f"IF(OR(SIGN(INDEX(parts,1,2))<0,INDEX(parts,1,3)<{LOWEST_ALPHA},"
            "SIGN(INDEX(parts,1,4))<0),#NUM!,parts)))",
        )
        + "))",
    ),
}
