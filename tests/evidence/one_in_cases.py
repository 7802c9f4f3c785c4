"""What an expert may type for the N of "1 in N". The server and the page's script must both read it so."""

READ = {
    **dict.fromkeys(["1000", "1,000", "1.000", "1 000", "1\u00a0000", "1'000", "1e3", "1×10^3"], 1000),
    **dict.fromkeys(["۱۰۰۰", "۱٬۰۰۰", "۱،۰۰۰", "١٠٠٠", "１０００", "１，０００", "\u200f1000 "], 1000),
    **dict.fromkeys(["1 in 200", "1 IN 200", "1/200", "1 / 200", "1:200", "1 de cada 200", "1 en 200"], 200),
    **dict.fromkeys(["۱ در ۲۰۰", "۱ از هر ۲۰۰", "۱/۲۰۰", "200分之一", "１／２００"], 200),
    **dict.fromkeys(["2.5", "2,5", "۲٫۵", "۲٫۵۰۰", "2.50"], 2.5),
    **dict.fromkeys(["2,500", "2.500"], 2500),
    **dict.fromkeys(["1,234.5", "1.234,5"], 1234.5),
    **dict.fromkeys(["1,000,000,000", "1.000.000.000"], 1e9),
    "10.000": 10000,
    "1.1250": 1.125,
    "1/5": 5,
    "1": 1,
}
# With a part of the reason.
REFUSED = {
    **dict.fromkeys(["0.01", "0,01", "۰/۰۱", "1%", "1e-2"], "a chance of 1 in 100. If you mean that, type 100."),
    **dict.fromkeys(["1,125", "1.125"], "Type either 1125 or 1.1250."),
    "۱/۵": "Type either 5 or 1.5.",
    "1e-320": "The smallest chance",
    **dict.fromkeys(["0", "-5", "1000000001", "1e999", "nan", "often", "200%", "0%"], "For 1 in 200, type 200."),
    **dict.fromkeys(["2 in 100", "3/200", "10-20", "10 20", "1 in", "1,00,0", "1 in 1 in 5"], "For 1 in 200"),
    **dict.fromkeys(["1 in 0.5", "1/0.01", "1 in 5%"], "For 1 in 200"),
}
