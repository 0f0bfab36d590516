"""Figures in full-width digits, or in those of another script, as ASCII."""

import re
import unicodedata

OTHER_DIGIT = re.compile(r"(?![0-9])\d")
_AS_ASCII = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)} | {
    0x3000: " ",
    0x066B: ".",  # The Arabic decimal mark,
    0x066C: " ",  # and the one between thousands.
    0x2212: "-",
}


def plain_digits(text: str) -> str:
    """Return text with ASCII digits: '１２．５ｋｇ' is '12.5kg', and '١٢' is '12'."""
    if text.isascii():
        return text
    return OTHER_DIGIT.sub(
        lambda digit: str(unicodedata.decimal(digit[0])), text.translate(_AS_ASCII)
    )
